import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.SimulatedPatient;

/** What a comparison adds to the analysis of a visit, on the simulated head of 1 mm. */
record Timing(FollowUp followUp, Atlas atlas) {
    private static final String RECORD = "visit record";

    void run() {
        SimulatedPatient patient = SimulatedPatient.from(atlas);
        Visit first = new Visit(patient.flair(), patient.t1(), false);
        Rescan rescan = new Rescan(patient.flair().grid(), new Random(1));
        byte[] prior = followUp.examine(first, StageListener.SILENT).record().toBytes();
        Map<String, Double> analysis = new LinkedHashMap<>();
        VisitRecord current = followUp.examine(rescan.degraded(rescan.moved(first)), into(analysis))
                .record();
        Map<String, Double> cold = compare(prior, current, analysis.get(RECORD));
        Map<String, Double> warm = compare(prior, current, analysis.get(RECORD));
        Table.start(
                "Seconds that a comparison adds, on " + Runtime.getRuntime().availableProcessors() + " cores",
                "Stage",
                "The first",
                "The next");
        cold.forEach((stage, seconds) -> Table.row(stage, shown(seconds), shown(warm.get(stage))));
        System.out.println("\nA visit's record takes " + shown(prior.length / 1e6) + " MB.");
    }

    private Map<String, Double> compare(byte[] prior, VisitRecord current, double recordSeconds) {
        Map<String, Double> seconds = new LinkedHashMap<>(Map.of(RECORD, recordSeconds));
        StageListener clock = into(seconds);
        double cpuBefore = cpuSeconds();
        VisitRecord earlier = clock.run("reading the prior", () -> VisitRecord.fromBytes(prior));
        Compared.Done done = (Compared.Done) followUp.compare(earlier, current, clock);
        clock.run("packing the record", () -> done.current().toBytes());
        seconds.put("all", seconds.values().stream().mapToDouble(value -> value).sum());
        seconds.put("processor time of all but the first", cpuSeconds() - cpuBefore);
        return seconds;
    }

    static double cpuSeconds() {
        return ProcessHandle.current()
                        .info()
                        .totalCpuDuration()
                        .orElse(Duration.ZERO)
                        .toMillis()
                / 1e3;
    }

    private static StageListener into(Map<String, Double> seconds) {
        return (stage, took) -> seconds.merge(stage, took.toNanos() / 1e9, Double::sum);
    }

    private static String shown(double value) {
        return String.format(Locale.ROOT, "%.1f", value);
    }
}
