package org.lesionnode.node;

import com.fasterxml.jackson.annotation.JacksonInject;
import java.util.List;
import org.lesionnode.dicom.Results;

/**
 * A study to analyse. It carries the images and the rules that chose them, so that a worker needs no shared disk.
 *
 * @param warnings include those about series that were left behind
 */
record Job(
        StudyId study,
        String inputs,
        List<String> seriesRules,
        List<String> warnings,
        Results.EmptyFrames emptyFrames,
        @JacksonInject Parcel images)
        implements QueueMessage {}
