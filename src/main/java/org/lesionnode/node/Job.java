package org.lesionnode.node;

import com.fasterxml.jackson.annotation.JacksonInject;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.SelectionRules;

/**
 * A study to analyse. It carries the images and the rules that chose them, so that a worker needs no shared disk.
 *
 * @param wanted absent in the jobs of release 0.1.0
 * @param warnings include those about series that were left behind
 */
record Job(
        StudyId study,
        String inputs,
        List<String> seriesRules,
        @Nullable WantedSeries wanted,
        List<String> warnings,
        Results.EmptyFrames emptyFrames,
        @JacksonInject Parcel images)
        implements QueueMessage {
    SelectionRules rules() {
        return SelectionRules.parse(seriesRules).wanting(wanted == null ? WantedSeries.USUAL : wanted);
    }
}
