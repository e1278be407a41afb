
import org.lesionnode.lesion.review.Review;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.SimulatedPatient;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.dicom.Study;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.report.content.Prior;
import org.lesionnode.volume.Volume;

/** What a comparison and its outputs add to a visit, on the demo's two visits of 1 mm. */
record Timing(FollowUp followUp, Atlas atlas) {
    private static final String RECORD = "visit record";

    /** The later visit, as the node has it. */
    private record Current(ChosenSeries series, Volume flair, Examined examined, double recordSeconds, Path work) {}

    void run() throws IOException {
        SimulatedPatient first = SimulatedPatient.earlier(atlas);
        SimulatedPatient second = SimulatedPatient.from(atlas);
        byte[] prior = followUp.examine(new Visit(first.flair(), first.t1(), false), StageListener.SILENT)
                .record()
                .toBytes();
        Path work = Files.createTempDirectory("follow-up-timing");
        try {
            SimulatedStudy.write(second.flair(), second.t1(), work.resolve("study"));
            ChosenSeries series = Study.read(work.resolve("study")).choose();
            Visit visit = series.visit();
            Map<String, Double> analysis = new LinkedHashMap<>();
            Examined examined = followUp.examine(visit, into(analysis));
            Current current = new Current(series, visit.flair(), examined, analysis.get(RECORD), work);
            // The prior's own outputs came before, in a node too.
            outputSeconds(current, Prior.NONE);
            Map<String, Double> cold = compare(prior, current);
            Map<String, Double> warm = compare(prior, current);

            Table.start(
                    "Seconds that a comparison adds, on " + Runtime.getRuntime().availableProcessors() + " cores",
                    "Stage",
                    "The first",
                    "The next");
            cold.forEach((stage, seconds) -> Table.row(stage, shown(seconds), shown(warm.get(stage))));
        } finally {
            FileUtils.deleteDirectory(work.toFile());
        }
        System.out.println("\nA visit's record takes " + shown(prior.length / 1e6) + " MB.");
    }

    private Map<String, Double> compare(byte[] prior, Current current) throws IOException {
        Map<String, Double> seconds = new LinkedHashMap<>(Map.of(RECORD, current.recordSeconds));
        StageListener clock = into(seconds);
        VisitRecord earlier = clock.run("reading the prior", () -> VisitRecord.fromBytes(prior));
        Compared.Done done = (Compared.Done) followUp.compare(earlier, current.examined.record(), clock);
        clock.run("packing the record", () -> done.current().toBytes());
        double compared =
                outputSeconds(current, Prior.compared(done.change(), "", List.of()).showing(done.images()));
        double alone = outputSeconds(current, Prior.NONE);
        seconds.put("outputs, beyond a single visit's", compared - alone);
        seconds.put("all", seconds.values().stream().mapToDouble(value -> value).sum());
        seconds.put("a single visit's outputs, not counted above", alone);
        return seconds;
    }

    /** Every DICOM result, and the pictures of the status page and the review page. */
    private static double outputSeconds(Current current, Prior prior) throws IOException {
        Path folder = Files.createTempDirectory(current.work, "results");
        Findings findings = current.examined.findings();
        long start = System.nanoTime();
        Review review = Review.none(findings, prior.change().orElse(null), "1");
        Results results = Results.drawn(current.series, () -> current.flair, findings, prior, review, Results.EmptyFrames.KEEP);
        results.write(EnumSet.allOf(ResultKind.class), folder);
        results.writePreviews(folder);
        results.writeReview(review.decided(), 0, folder);
        return (System.nanoTime() - start) / 1e9;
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
