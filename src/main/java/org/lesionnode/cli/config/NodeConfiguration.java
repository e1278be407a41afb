package org.lesionnode.cli.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.Results.EmptyFrames;
import org.lesionnode.dicom.SelectionRules;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.AllowedCaller;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.dicom.net.Tls;
import org.lesionnode.dicom.selection.StudyRules;
import org.lesionnode.inference.Manifest;
import org.lesionnode.node.BrokerSettings;
import org.lesionnode.node.DeliverySettings;
import org.lesionnode.node.FollowUpSettings;
import org.lesionnode.node.NodeSettings;
import org.lesionnode.node.WorkerSettings;
import org.lesionnode.node.web.AccountFile;
import org.lesionnode.node.web.WebSettings;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.LoggerFactory;

/** Turns keys into the node's settings, checking each before anything starts. */
public record NodeConfiguration(Configuration keys) {
    private static final int MAX_PORT = 65_535;
    private static final int DAY_SECONDS = 86_400;
    private static final long MEBIBYTE = 1 << 20;

    public NodeSettings node() {
        return node(new PackOptions());
    }

    public NodeSettings node(PackOptions packs) {
        return node(wantedSeries(() -> packs.wantedSeries(keys)));
    }

    public NodeSettings node(WantedSeries wanted) {
        return new NodeSettings(
                listening(), studies(wanted), storage(), delivery(), broker(), web(), followUp(), routes());
    }

    /** Loads the models. They are never closed: an analysis may still be using them when the process ends. */
    public WorkerSettings worker(AnalysisSettings settings) {
        int attempts = attempts();
        Duration timeLimit = timeLimit();
        FollowUp examiner = FollowUp.open(settings, alpha());
        Map<String, Examiner> others = studyRules().packs().stream()
                .collect(Collectors.toMap(
                        pack -> pack, pack -> FollowUp.open(withPack(settings, PackOptions.folder(pack)), alpha())));
        return WorkerSettings.following(examiner, attempts)
                .describedAs(modelsOf(settings), examiner::deviceInUse)
                .limitedTo(timeLimit)
                .alsoWith(others);
    }

    /** A threshold that is set for the usual pack means nothing to another. */
    private static AnalysisSettings withPack(AnalysisSettings usual, Path pack) {
        return new AnalysisSettings(
                usual.atlas(),
                usual.brainPack(),
                pack,
                usual.threads(),
                usual.device(),
                null,
                usual.smallestLesionMm3(),
                null,
                null,
                usual.changeDecider(),
                usual.mcDonaldAreas());
    }

    public static String modelsOf(AnalysisSettings settings) {
        Path mp2rage = settings.mp2ragePack();
        return nameOf(settings.lesionPack()) + (mp2rage == null ? "" : ", and " + nameOf(mp2rage) + " for an MP2RAGE");
    }

    private static String nameOf(Path pack) {
        Manifest manifest = Manifest.read(pack);
        return manifest.name() + " " + manifest.version();
    }

    public double alpha() {
        return keys.decimal("follow-up.alpha", 0.001, 0.499);
    }

    public BrokerSettings broker() {
        return new BrokerSettings(
                keys.optional("broker.url").orElse(null),
                keys.optional("broker.listen").orElse(null),
                keys.text("broker.user"),
                keys.optional("broker.password").orElse(null));
    }

    public int attempts() {
        return keys.integer("worker.attempts", 1, 1000);
    }

    public Path routes() {
        return Home.resolve("routes");
    }

    private Listening listening() {

        var limits = new Listening.Limits(
                keys.integer("dicom.max-associations", 1, 1000),
                Duration.ofSeconds(keys.integer("dicom.idle-seconds", 1, DAY_SECONDS)),
                keys.integer("dicom.max-instance-mb", 1, 2048) * MEBIBYTE);
        List<AllowedCaller> callers = keys.list("dicom.allowed-callers", AllowedCaller::parse);
        return new Listening(
                peers().title(),
                address("dicom"),
                callers,
                peers().mutualTlsIf("dicom.tls"),
                limits,
                keys.list("dicom.other-ae-titles", AeTitle::new));
    }

    private WebSettings web() {
        List<String> hosts = keys.words("http.hosts");
        if (!hosts.stream().allMatch(host -> host.matches("[\\w.-]+"))) {
            throw keys.invalid("http.hosts", "write names alone, without http:// or a port");
        }
        if (keys.text("http.user").contains(":")) {
            throw keys.invalid("http.user", "a user's name has no colon");
        }
        Tls tls = keys.isOn("http.tls")
                ? Tls.showing(keys.value("tls.certificate", Path::of), keys.value("tls.key", Path::of))
                : null;
        Optional<Path> accounts = keys.optional("http.accounts", Path::of);
        accounts.map(AccountFile::new).ifPresent(AccountFile::users);
        return new WebSettings(
                address("http"),
                keys.text("http.user"),
                keys.optional("http.password").orElse(null),
                hosts,
                tls,
                accounts.orElse(null));
    }

    private InetSocketAddress address(String section) {
        var address =
                new InetSocketAddress(keys.text(section + ".address"), keys.integer(section + ".port", 0, MAX_PORT));
        if (address.isUnresolved()) {
            throw keys.invalid(section + ".address", address.getHostString() + " is not an address");
        }
        return address;
    }

    private FollowUpSettings followUp() {
        return new FollowUpSettings(
                keys.isOn("follow-up.enabled"),
                Duration.ofDays(keys.integer("follow-up.retention-days", 1, 36_500)),
                Duration.ofSeconds(keys.integer("follow-up.wait-seconds", 0, DAY_SECONDS)),
                peers().priorSource(),
                keys.optional("follow-up.issuer").orElse(""));
    }

    private NodeSettings.Studies studies(WantedSeries wanted) {
        List<String> rules = keys.lines("series.rules");
        try {
            SelectionRules.parse(rules);
        } catch (UnusableInputException malformed) {
            throw keys.invalid("series.rules", String.valueOf(malformed.getMessage()));
        }
        return new NodeSettings.Studies(
                Duration.ofSeconds(keys.integer("dicom.quiet-seconds", 0, DAY_SECONDS)),
                rules,
                keys.isOn("results.empty-frames") ? EmptyFrames.KEEP : EmptyFrames.OMIT,
                wanted,
                studyRules(),
                wantedByPack());
    }

    private StudyRules studyRules() {
        try {
            return StudyRules.parse(keys.lines("studies.rules"));
        } catch (UnusableInputException malformed) {
            throw keys.invalid("studies.rules", String.valueOf(malformed.getMessage()));
        }
    }

    private Map<String, WantedSeries> wantedByPack() {
        return studyRules().packs().stream()
                .collect(Collectors.toMap(
                        pack -> pack, pack -> wantedSeries(() -> WantedSeries.by(PackOptions.folder(pack), null))));
    }

    public Path dataFolder() {
        return keys.value("storage.folder", Path::of);
    }

    /** A node that leaves the analysis to workers need not have their packs. */
    private WantedSeries wantedSeries(Supplier<WantedSeries> byManifests) {
        try {
            return byManifests.get();
        } catch (UnusableInputException missing) {
            if (keys.isOn("worker.enabled")) {
                throw missing;
            }
            LoggerFactory.getLogger(NodeConfiguration.class)
                    .warn("Workers get no T2, and an MP2RAGE is not preferred: {}", missing.getMessage());
            return WantedSeries.USUAL;
        }
    }

    private NodeSettings.Storage storage() {
        return new NodeSettings.Storage(
                dataFolder(),
                keys.integer("storage.min-free-mb", 0, Integer.MAX_VALUE) * MEBIBYTE,
                Duration.ofDays(keys.integer("storage.retention-days", 0, 36_500)));
    }

    private DeliverySettings delivery() {
        return new DeliverySettings(
                peers().destinations(),
                Duration.ofHours(keys.integer("pacs.give-up-hours", 0, 8760)),
                keys.isOn("pacs.report-refusals"));
    }

    private PeerConfiguration peers() {
        return new PeerConfiguration(keys);
    }

    public Duration timeLimit() {
        return Duration.ofSeconds(keys.integer("worker.timeout-seconds", 1, DAY_SECONDS));
    }
}
