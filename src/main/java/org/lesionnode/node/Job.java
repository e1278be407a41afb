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
 * @param inputs the fingerprint of the images, which the outcome repeats
 * @param wanted absent in the jobs of release 0.1.0, as is the order
 * @param warnings include those about series that were left behind
 */
record Job(
        StudyId study,
        String inputs,
        List<String> seriesRules,
        @Nullable WantedSeries wanted,
        List<String> warnings,
        Results.EmptyFrames emptyFrames,
        @Nullable Order order,
        @JacksonInject Parcel images)
        implements QueueMessage {
    /** The inputs of a job that only makes a prior's record. Even a worker of an earlier release repeats them. */
    static final String PRIOR_ONLY = "prior";

    boolean servesAsPriorOnly() {
        return inputs.equals(PRIOR_ONLY);
    }

    SelectionRules rules() {
        return SelectionRules.parse(seriesRules).wanting(wanted == null ? WantedSeries.USUAL : wanted);
    }
}
