import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.volume.Volume;

/** Scores the pairs whose visits were rendered and degraded each by itself, by lesion and by stable case. */
record SimulatedPairs(Scans scans) {
    private static final double THIN_SLICE_MM = 3;

    /** A stable pair's marks are all false. */
    private record Outcome(KnownPair pair, long found, long marks, long falseMarks, long increases, long decreases) {}

    void run() throws IOException {
        List<Outcome> outcomes = new ArrayList<>();
        for (KnownPair pair : KnownPair.allIn(scans)) {
            Compared compared = scans.followUp().compare(pair.visit(1), pair.visit(2), StageListener.SILENT);
            if (compared instanceof Compared.Done done) {
                outcomes.add(score(pair, done.change()));
            } else {
                System.out.println(pair.name() + " is left out: " + compared);
            }
        }
        Table.start(
                "Simulated pairs",
                "Pairs",
                "New lesions, found",
                "Marks in changing pairs, false",
                "Stable pairs",
                "False new or enlarged lesions in each",
                "Stable pairs with one",
                "False shrunk or resolved lesions in each");
        outcomes.stream()
                .map(outcome -> outcome.pair.group())
                .distinct()
                .forEach(group -> print(group, outcomes, pair -> pair.group().equals(group)));
        print("slices up to 3 mm", outcomes, pair -> pair.coarsestSliceMm() <= THIN_SLICE_MM);
        print("all", outcomes, pair -> true);
    }

    // One shared voxel is a match.
    private static Outcome score(KnownPair pair, Change change) {
        Volume truth = pair.truth();
        Set<Integer> touched = change.appeared().voxels().mapToObj(at -> (int) truth.get(at)).collect(Collectors.toSet());
        List<Blob> marks = Blob.allIn(change.appeared().or(change.disappeared()));
        return new Outcome(
                pair,
                pair.newLesions().stream().filter(touched::contains).count(),
                marks.size(),
                marks.stream().filter(mark -> mark.voxels().allMatch(at -> truth.get(at) == 0)).count(),
                change.with(ChangeStatus.NEW).size() + change.with(ChangeStatus.ENLARGED).size(),
                change.with(ChangeStatus.SHRUNK).size() + change.with(ChangeStatus.RESOLVED).size());
    }

    private static void print(String title, List<Outcome> all, Predicate<KnownPair> which) {
        List<Outcome> stable = all.stream().filter(each -> which.test(each.pair) && each.pair.isStable()).toList();
        List<Outcome> changing = all.stream().filter(each -> which.test(each.pair) && !each.pair.isStable()).toList();
        Table.row(
                title,
                Table.share(sum(changing, Outcome::found), sum(changing, each -> each.pair.newLesions().size())),
                Table.share(sum(changing, Outcome::falseMarks), sum(changing, Outcome::marks)),
                stable.size(),
                mean(stable, Outcome::increases),
                sum(stable, each -> Math.min(1, each.increases)),
                mean(stable, Outcome::decreases));
    }

    private static long sum(List<Outcome> outcomes, ToLongFunction<Outcome> figure) {
        return outcomes.stream().mapToLong(figure).sum();
    }

    private static String mean(List<Outcome> outcomes, ToLongFunction<Outcome> figure) {
        return outcomes.isEmpty() ? "" : String.format(Locale.ROOT, "%.2f", (double) sum(outcomes, figure) / outcomes.size());
    }
}
