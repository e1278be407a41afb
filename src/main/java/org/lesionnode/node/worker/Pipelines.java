package org.lesionnode.node.worker;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Analyser;
import org.lesionnode.analysis.CorrectablePipeline;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.lesion.Blob;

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

    /** Any other analysis leaves the outlines unlocated. */
    static CorrectablePipeline.WithOutlines examine(
            Examiner examiner, Visit visit, List<Blob> outlines, StageListener listener) {
        return examiner instanceof CorrectablePipeline locating && !outlines.isEmpty()
                ? locating.examine(visit, outlines, listener)
                : new CorrectablePipeline.WithOutlines(examiner.examine(visit, listener), List.of());
    }
}
