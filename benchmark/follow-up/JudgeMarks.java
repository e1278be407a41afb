import java.io.IOException;
import java.util.List;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.anatomy.BrainPair;
import org.lesionnode.anatomy.Subtraction;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.DecidedChanges;
import org.lesionnode.lesion.UpdatedMaps;
import org.lesionnode.lesion.change.JudgedMark;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Volume;

/** Prints, as CSV, all that a judge of change marks in simulated pairs. Its confidence is fitted to that table. */
record JudgeMarks(Scans scans, ModelPack judge) {
    void run() throws IOException {
        System.out.println("pair,increase,peak,volume_mm3,true");
        for (KnownPair pair : KnownPair.allIn(scans)) {
            VisitRecord earlier = pair.visit(1);
            VisitRecord later = pair.visit(2);
            BrainPair brains = BrainPair.align(earlier.prepared(), later.prepared());
            DecidedChanges changes = DecidedChanges.of(
                    brains,
                    new Subtraction(brains),
                    mapOf(earlier),
                    mapOf(later),
                    Change.byNetwork(judge, FollowUp.DEFAULT_ALPHA));
            Volume truth = cropOf(later).cut(pair.truth());
            print(pair, true, changes.increases(), truth);
            print(pair, false, changes.decreases(), truth);
        }
    }

    private static void print(KnownPair pair, boolean increase, List<JudgedMark> marks, Volume truth) {
        for (JudgedMark mark : marks) {
            if (!mark.voxels().isEmpty()) {
                boolean real = mark.voxels().stream().anyMatch(at -> truth.get(at) > 0);
                System.out.println(pair.name() + "," + increase + "," + mark.peak() + "," + mark.volumeMm3() + "," + real);
            }
        }
    }

    // The judge does not use the lesion networks' probability.
    private static UpdatedMaps.Initial mapOf(VisitRecord visit) {
        return new UpdatedMaps.Initial(cropOf(visit).cut(visit.ownMap()), Volume.zeros(cropOf(visit).box()));
    }

    private static Crop cropOf(VisitRecord visit) {
        return new Crop(visit.grid(), visit.brain().flair().grid());
    }
}
