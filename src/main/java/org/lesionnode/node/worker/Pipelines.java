package org.lesionnode.node.worker;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Analyser;
import org.lesionnode.analysis.CorrectablePipeline;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.volume.UnusableInputException;

/**
 * What a worker analyses with.
 *
 * @param examiner takes the analyser's place for a visit that is to be kept or corrected
 * @param byPack for the packs that study rules name
 */
public record Pipelines(Analyser analyser, @Nullable Examiner examiner, Map<String, Examiner> byPack) {
    Pipelines with(@Nullable String pack) {
        if (pack == null) {
            return this;
        }
        Examiner other = byPack.get(pack);
        if (other == null) {
            throw new WorkerException("the worker lacks the pack " + pack + "; give it the node's studies.rules", null);
        }
        return new Pipelines((visit, listener) -> other.examine(visit, listener).findings(), other, Map.of());
    }

    Examined corrected(Visit visit, Correction correction, StageListener listener) {
        if (examiner instanceof CorrectablePipeline correcting) {
            return correcting.examine(visit, correction, listener);
        }
        throw new UnusableInputException("This worker's analysis cannot take a reader's correction.");
    }
}
