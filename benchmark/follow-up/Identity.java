import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.anatomy.BrainPair;
import org.lesionnode.anatomy.PreparedBrain;
import org.lesionnode.anatomy.Resemblance;

/** How far the check for one person keeps pairs of one person from pairs of two. */
record Identity(Scans scans) {
    private static final List<String> PEOPLE = List.of(
            Scans.LJUBLJANA,
            Scans.HEALTHY,
            Scans.PATIENT_19,
            Scans.PATIENT_20,
            Scans.SECOND_VISIT,
            Scans.THREE_VISITS.get(0));

    void run() throws IOException {
        Table.start(
                "The correlation of the sulcal patterns; " + Resemblance.LEAST_FOLDS + " is needed",
                "Pairs",
                "Count",
                "Lowest",
                "Highest");
        List<PreparedBrain> people = PEOPLE.stream().map(this::real).toList();
        List<PreparedBrain> three = Scans.THREE_VISITS.stream().map(this::real).toList();
        List<Double> visits = new ArrayList<>(allPairs(three));
        visits.add(folds(real(Scans.FIRST_VISIT), real(Scans.SECOND_VISIT)));
        print("One person, real visits", visits);
        VisitRecord thick = scans.sliced(Scans.LJUBLJANA, 26, 0, 6).record();
        VisitRecord thickAgain =
                scans.sliced(Scans.LJUBLJANA, 36, Painting.COUNT, 6).record();
        print(
                "One scan at 1 mm, and cut twice into slices of 6 mm",
                allPairs(List.of(people.get(0), thick.prepared(), thickAgain.prepared())));
        print("Two people", allPairs(people));
    }

    private PreparedBrain real(String scan) {
        return scans.real(scan).prepared();
    }

    private static List<Double> allPairs(List<PreparedBrain> brains) {
        List<Double> folds = new ArrayList<>();
        for (int first = 0; first < brains.size(); first++) {
            for (PreparedBrain second : brains.subList(first + 1, brains.size())) {
                folds.add(folds(brains.get(first), second));
            }
        }
        return folds;
    }

    private static double folds(PreparedBrain one, PreparedBrain other) {
        return Resemblance.of(BrainPair.align(one, other)).folds();
    }

    private static void print(String name, List<Double> folds) {
        DoubleSummaryStatistics range =
                folds.stream().mapToDouble(value -> value).summaryStatistics();
        Table.row(
                name,
                range.getCount(),
                String.format(Locale.ROOT, "%.2f", range.getMin()),
                String.format(Locale.ROOT, "%.2f", range.getMax()));
    }
}
