
import org.lesionnode.lesion.review.Review;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.function.IOSupplier;
import org.lesionnode.analysis.Analysis;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.Segmentation;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.anatomy.AlignedHead;
import org.lesionnode.anatomy.Alignment;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.SimulatedPatient;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.dicom.Study;
import org.lesionnode.inference.Channel;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.report.content.Prior;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** lesion-node's side of the benchmark. Each call does one job in a work folder, and prints its figures as JSON. */
public final class Product {
    private static final Grid LST_AI_GRID = Grid.upright(193, 229, 193, 1, new Vec3(-96, -132, -78));

    private final AnalysisSettings settings;
    private final Path work;

    private Product(AnalysisSettings settings, Path work) {
        this.settings = settings;
        this.work = work;
    }

    public static void main(String[] arguments) throws IOException {
        AnalysisSettings shipped = AnalysisSettings.defaults(Path.of(arguments[0]));
        AnalysisSettings settings = new AnalysisSettings(
                shipped.atlas(), shipped.brainPack(), Path.of(arguments[1]), shipped.threads(), shipped.device(), null, 0, null);
        Product product = new Product(settings, Path.of(arguments[2]));
        List<String> rest = List.of(arguments).subList(4, arguments.length);
        Object figures =
                switch (arguments[3]) {
                    case "prepare" -> product.prepare(Double.parseDouble(rest.get(0)), rest.subList(1, rest.size()));
                    case "analyse" -> product.analyse(Integer.parseInt(rest.get(0)));
                    case "results" -> product.results(Integer.parseInt(rest.get(0)));
                    case "networks" -> product.networks();
                    case "align" -> product.align(rest.get(0), rest.subList(1, rest.size()));
                    default -> throw new IllegalArgumentException(arguments[3]);
                };
        System.out.println(new ObjectMapper().writeValueAsString(figures));
    }

    /** Writes what both sides start from, uncompressed, so that neither is timed on gzip. */
    private List<Integer> prepare(double shrinkToMm, List<String> given) throws IOException {
        Atlas atlas = Atlas.load(settings.atlas());
        SimulatedPatient simulated = given.isEmpty() ? SimulatedPatient.from(atlas) : null;
        Volume flair = Resampling.shrink(simulated == null ? read(given.get(0)) : simulated.flair(), shrinkToMm);
        Volume t1 = Resampling.shrink(simulated == null ? read(given.get(1)) : simulated.t1(), shrinkToMm);
        Nifti.write(flair, work.resolve("flair.nii"));
        Nifti.write(t1, work.resolve("t1.nii"));
        writeOnLstAiGrid(atlas.t1(), shrinkToMm, "template.nii");
        // LST-AI's later steps need a brain without its skull. HD-BET is not run, so they are given ours.
        try (Analysis analysis = Analysis.open(settings)) {
            Segmentation found = analysis.segment(new Visit(flair, t1, false), StageListener.SILENT);
            writeOnLstAiGrid(found.brain().flair(), shrinkToMm, "brain_flair.nii");
            writeOnLstAiGrid(usedT1(found.brain().t1()), shrinkToMm, "brain_t1.nii");
        }
        return List.of(flair.grid().nx(), flair.grid().ny(), flair.grid().nz());
    }

    /** The seconds of each stage, for a cold run and then the warm ones. */
    private List<Map<String, Double>> analyse(int warmRuns) {
        List<Map<String, Double>> runs = new ArrayList<>();
        try (Analysis analysis = Analysis.open(settings)) {
            while (runs.size() <= warmRuns) {
                Map<String, Double> seconds = new LinkedHashMap<>();
                StageListener clock = into(seconds);
                clock.run("whole study", () -> {
                    Visit visit = clock.run("reading", () -> new Visit(read("flair.nii"), read("t1.nii"), false));
                    return analysis.analyse(visit, clock);
                });
                runs.add(seconds);
            }
        }
        return runs;
    }

    /** The seconds that the node's outputs take for one analysed study, for a cold run and then the warm ones. */
    private List<Map<String, Double>> results(int warmRuns) throws IOException {
        SimulatedStudy.write(read("flair.nii"), read("t1.nii"), work.resolve("study"));
        ChosenSeries chosen = Study.read(work.resolve("study")).choose();
        Visit visit = chosen.visit();
        Findings findings;
        try (Analysis analysis = Analysis.open(settings)) {
            findings = analysis.analyse(visit, StageListener.SILENT);
        }
        List<Map<String, Double>> runs = new ArrayList<>();
        while (runs.size() <= warmRuns) {
            Map<String, Double> seconds = new LinkedHashMap<>();
            Path folder = work.resolve("results-" + runs.size());
            Results results = Results.of(chosen, visit.flair(), findings, Prior.NONE, Results.EmptyFrames.KEEP);
            time(seconds, "SEG and SR", () -> results.write(EnumSet.of(ResultKind.SEG, ResultKind.SR), folder));
            time(seconds, "report", () -> results.write(EnumSet.of(ResultKind.PDF, ResultKind.REPORT_IMAGE), folder));
            time(seconds, "overlay series", () -> results.write(EnumSet.of(ResultKind.OVERLAY), folder));
            time(seconds, "status page's pictures", () -> results.writePreviews(folder));
            time(seconds, "review page's close-ups", () -> results.writeReview(Review.none(findings, null, "1").decided(), 0, folder));
            runs.add(seconds);
        }
        return runs;
    }

    private static void time(Map<String, Double> seconds, String output, IOSupplier<?> writing) {
        into(seconds).run(output, writing.asSupplier());
    }

    private Map<String, Double> networks() {
        Volume flair = read("brain_flair.nii");
        Map<Channel, Volume> images = Map.of(Channel.FLAIR, flair, Channel.T1, read("brain_t1.nii"));
        Map<String, Double> seconds = new LinkedHashMap<>();
        try (ModelPack pack =
                ModelPack.load(settings.lesionPack(), Manifest.Target.LESIONS, new Engine(settings.threads()))) {
            into(seconds).run("networks", () -> pack.predict(images, flair.above(0)));
        }
        return seconds;
    }

    /** For each moving image, the columns of the map from the T1's world to its own. */
    private List<List<Vec3>> align(String fixed, List<String> moving) {
        Alignment alignment = new Alignment(Atlas.load(settings.atlas()));
        Volume t1 = read(fixed);
        List<List<Vec3>> maps = new ArrayList<>();
        for (String name : moving) {
            AlignedHead head = alignment.toTemplate(read(name), t1);
            Affine map = t1.grid()
                    .toWorld()
                    .inverse()
                    .then(usedT1(head.t1()).grid().toWorld())
                    .then(head.flairToMni().inverse());
            maps.add(List.of(map.xAxis(), map.yAxis(), map.zAxis(), map.origin()));
        }
        return maps;
    }

    private static StageListener into(Map<String, Double> seconds) {
        return (stage, took) -> seconds.merge(stage, took.toNanos() / 1e9, Double::sum);
    }

    private static Volume usedT1(Volume t1) {
        return Objects.requireNonNull(t1, "The analysis dropped the T1");
    }

    private Volume read(String name) {
        return Nifti.read(work.resolve(name));
    }

    private void writeOnLstAiGrid(Volume volume, double shrinkToMm, String name) throws IOException {
        Nifti.write(Resampling.shrink(Resampling.linear(volume, LST_AI_GRID), shrinkToMm), work.resolve(name));
    }
}
