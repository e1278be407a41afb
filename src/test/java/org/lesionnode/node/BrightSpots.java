package org.lesionnode.node;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.lesionnode.analysis.Analyser;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.Side;

/** An analyser that takes no time: whatever is bright in the FLAIR is a lesion. */
final class BrightSpots implements Analyser {
    private final AtomicInteger analyses = new AtomicInteger();

    int analyses() {
        return analyses.get();
    }

    @Override
    public Findings analyse(Visit visit, StageListener listener) {
        analyses.incrementAndGet();
        List<Lesion> lesions =
                located(listener.run("threshold", () -> Blob.allIn(visit.flair().above(2000))));
        List<String> sequences = visit.t1() == null ? List.of("FLAIR") : List.of("FLAIR", "T1");
        return new Findings(visit.flair().grid(), lesions, new Provenance("bright", "1", "0", sequences), List.of());
    }

    static List<Lesion> located(List<Blob> blobs) {
        return blobs.stream()
                .map(blob -> new Lesion(blobs.indexOf(blob) + 1, blob, Location.SUBCORTICAL, Side.LEFT))
                .toList();
    }
}
