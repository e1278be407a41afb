
import org.lesionnode.analysis.ChangeDecider;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.ModelPack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.anatomy.Atlas;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "benchmark/follow-up/run",
        mixinStandardHelpOptions = true,
        description = "Prints the figures of docs/follow-up.md, as Markdown tables.")
public final class FollowUpBenchmark implements Callable<Integer> {
    private static final Path HOME = Path.of(System.getProperty("lesionnode.home", ""));

    enum Part {
        TIME,
        REPOSITIONING,
        PAINTED,
        REAL,
        IDENTITY,
        PAIRS,
        MARKS
    }

    @Parameters(paramLabel = "PART", description = "Of ${COMPLETION-CANDIDATES}. Default: the first five.")
    List<Part> parts = List.of(Part.TIME, Part.REPOSITIONING, Part.PAINTED, Part.REAL, Part.IDENTITY);

    @Option(names = "--change-method", paramLabel = "rules|paper|PACK", description = "MARKS needs a pack's folder.")
    String method = "rules";

    @Option(names = "--data", paramLabel = "DIR", description = "The real scans, or for PAIRS and MARKS the simulated pairs.")
    Path data;

    @Option(names = "--keep", paramLabel = "DIR", description = "Where analysed scans are kept for the next run.")
    Path kept = HOME.resolve("target/follow-up-scans");

    @Option(names = "--seed", paramLabel = "N", description = "The first of the repositioned rescans' seeds.")
    int firstSeed = Repositioning.FRESH_SEED;

    @Option(names = "--rescans", paramLabel = "N", description = "How many. Default: 30.")
    int trials = 30;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new FollowUpBenchmark())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        if (!parts.equals(List.of(Part.TIME)) && (data == null || !Files.isDirectory(data))) {
            System.err.println("Give the folder of real scans as --data, or ask for TIME alone");
            return CommandLine.ExitCode.USAGE;
        }
        AnalysisSettings settings = AnalysisSettings.defaults(HOME).deciding(ChangeDecider.named(method, Path::of));
        try (FollowUp followUp = FollowUp.open(settings, FollowUp.DEFAULT_ALPHA)) {
            Scans scans = new Scans(followUp, data, kept);
            for (Part part : parts) {
                switch (part) {
                    case TIME -> new Timing(followUp, Atlas.load(settings.atlas())).run();
                    case REPOSITIONING -> new Repositioning(scans, firstSeed, trials).run();
                    case PAINTED -> new Painting(scans).run();
                    case REAL -> new RealVisits(scans).run();
                    case IDENTITY -> new Identity(scans).run();
                    case PAIRS -> new SimulatedPairs(scans).run();
                    case MARKS -> {
                        try (ModelPack judge = ModelPack.load(Path.of(method), Manifest.Target.CHANGE, new Engine(settings.threads()))) {
                            new JudgeMarks(scans, judge).run();
                        }
                    }
                }
            }
        }
        System.err.println("This took " + Math.round(Timing.cpuSeconds()) + " s of processor time.");
        return CommandLine.ExitCode.OK;
    }
}
