package org.lesionnode.cli.service;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.cli.config.AnalysisOptions;
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.cli.config.NodeConfiguration;
import org.lesionnode.cli.config.NodeOptions;
import org.lesionnode.dicom.net.Tls;
import org.lesionnode.inference.Device;
import org.lesionnode.node.BrokerSettings;
import org.lesionnode.node.MachineChecks;
import org.lesionnode.node.NodeSettings;
import org.lesionnode.node.PeerChecks;
import org.lesionnode.node.Verdict;
import org.lesionnode.result.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        description = {
            "Tests the configuration, the models, the device and the destinations, and says what to fix.",
            "It takes the flags of serve, changes nothing, and may run beside a running node."
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class CheckCommand implements Callable<Integer> {
    private static final Duration CERTIFICATE_NOTICE = Duration.ofDays(30);

    @Spec
    private CommandSpec command;

    @Mixin
    private final NodeOptions options = new NodeOptions();

    @Mixin
    private final AnalysisOptions analysis = new AnalysisOptions();

    private int failures;

    /** A configuration that cannot be read ends it as it would end serve, with status 2. */
    @Override
    public Integer call() {
        Configuration keys = options.load();
        NodeConfiguration configured = new NodeConfiguration(keys);
        // The packs are tested below, where their faults do not hide the others.
        NodeSettings settings = configured.node(WantedSeries.USUAL);
        AnalysisSettings models = analysis.settings(keys);
        boolean analyses = keys.isOn("worker.enabled");
        configured.attempts();
        configured.timeLimit();
        double alpha = configured.alpha();

        say(Verdict.ok("configuration", "every key is known and within its range"));
        keys.optional("tls.certificate", Path::of).ifPresent(file -> say(certificate(file)));
        MachineChecks.of(settings, analyses).forEach(this::say);
        say(analyses ? models(models, alpha) : withoutWorker(settings.broker()));
        PeerChecks.run(settings, this::say);

        PrintWriter out = command.commandLine().getOut();
        out.println(failures == 0 ? "\nThe node can run." : "\n" + Words.counted(failures, "check") + " failed.");
        out.flush();
        return failures == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private static Verdict certificate(Path file) {
        return Verdict.of("certificate", "Set tls.certificate to a PEM file.", () -> {
            Instant end = Tls.expiryOf(file);
            if (end.isBefore(Instant.now())) {
                return Verdict.failed("certificate", "it expired at " + end, "Renew it.");
            }
            return end.isBefore(Instant.now().plus(CERTIFICATE_NOTICE))
                    ? Verdict.warning("certificate", "it expires at " + end, "Renew it.")
                    : Verdict.ok("certificate", "valid until " + end);
        });
    }

    private Verdict models(AnalysisSettings settings, double alpha) {
        String remedy = settings.device().choice() == Device.Choice.GPU
                ? "A GPU needs the cuda build and its driver; or set analysis.device to cpu. Check analysis.model too."
                : "Set analysis.model to a pack under models/ or to its folder, or restore the pack from the archive.";
        return Verdict.of("models and device", remedy, () -> {
            try (FollowUp loaded = FollowUp.open(settings, alpha)) {
                say(Verdict.ok(
                        "models",
                        NodeConfiguration.modelsOf(settings) + ": the checksums match, and the networks load"));
                return Verdict.ok("device", loaded.deviceInUse() + ", with " + settings.threads() + " threads");
            }
        });
    }

    private static Verdict withoutWorker(BrokerSettings broker) {
        return broker.url() == null && broker.listen() == null
                ? Verdict.failed(
                        "models",
                        "the node analyses nothing, and no worker can reach it",
                        "Set worker.enabled, broker.listen or broker.url.")
                : Verdict.ok("models", "left to the workers");
    }

    private void say(Verdict verdict) {
        PrintWriter out = command.commandLine().getOut();
        boolean failed = verdict.grade() == Verdict.Grade.FAILED;
        failures += failed ? 1 : 0;
        String grade = failed ? "FAILED" : verdict.grade().name().toLowerCase(Locale.ROOT);
        out.printf("%-8s %s: %s%n", grade, verdict.subject(), verdict.finding());
        if (!verdict.remedy().isEmpty()) {
            out.printf("%-8s %s%n", "", verdict.remedy());
        }
        out.flush();
    }
}
