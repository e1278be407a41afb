package org.lesionnode.cli;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.Results.EmptyFrames;
import org.lesionnode.dicom.SelectionRules;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.AllowedCaller;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.dicom.net.Tls;
import org.lesionnode.node.BrokerSettings;
import org.lesionnode.node.DeliverySettings;
import org.lesionnode.node.NodeSettings;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.LoggerFactory;

/** Turns keys into the node's settings, checking each before anything starts. */
record NodeConfiguration(Configuration keys) {
    private static final int MAX_PORT = 65_535;
    private static final int DAY_SECONDS = 86_400;
    private static final long MEBIBYTE = 1 << 20;

    NodeSettings node() {
        return node(new PackOptions());
    }

    NodeSettings node(PackOptions packs) {
        return new NodeSettings(
                listening(),
                studies(packs),
                storage(),
                delivery(),
                broker(),
                keys.integer("http.port", 0, MAX_PORT),
                routes());
    }

    BrokerSettings broker() {
        return new BrokerSettings(
                keys.optional("broker.url").orElse(null),
                keys.optional("broker.listen").orElse(null),
                keys.text("broker.user"),
                keys.optional("broker.password").orElse(null));
    }

    int attempts() {
        return keys.integer("worker.attempts", 1, 1000);
    }

    Path routes() {
        return Home.resolve("routes");
    }

    private Listening listening() {
        var address = new InetSocketAddress(keys.text("dicom.address"), keys.integer("dicom.port", 0, MAX_PORT));
        if (address.isUnresolved()) {
            throw keys.invalid("dicom.address", address.getHostString() + " is not an address");
        }
        var limits = new Listening.Limits(
                keys.integer("dicom.max-associations", 1, 1000),
                Duration.ofSeconds(keys.integer("dicom.idle-seconds", 1, DAY_SECONDS)),
                keys.integer("dicom.max-instance-mb", 1, 2048) * MEBIBYTE);
        return new Listening(
                title(), address, keys.list("dicom.allowed-callers", AllowedCaller::parse), tlsIf("dicom.tls"), limits);
    }

    private NodeSettings.Studies studies(PackOptions packs) {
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
                wantedSeries(packs));
    }

    /** A node that leaves the analysis to workers need not have their packs. */
    private WantedSeries wantedSeries(PackOptions packs) {
        try {
            return packs.wantedSeries(keys);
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
                keys.value("storage.folder", Path::of),
                keys.integer("storage.min-free-mb", 0, Integer.MAX_VALUE) * MEBIBYTE,
                Duration.ofDays(keys.integer("storage.retention-days", 0, 36_500)));
    }

    private DeliverySettings delivery() {
        Duration timeout = Duration.ofSeconds(keys.integer("pacs.timeout-seconds", 1, DAY_SECONDS));
        Map<String, StoreClient> destinations = keys.optional("pacs.address", Peer::parse)
                .map(pacs -> Map.of("pacs", new StoreClient(title(), pacs, tlsIf("pacs.tls"), timeout)))
                .orElse(Map.of());
        return new DeliverySettings(
                destinations,
                Duration.ofHours(keys.integer("pacs.give-up-hours", 0, 8760)),
                keys.isOn("pacs.report-refusals"));
    }

    private AeTitle title() {
        return keys.value("dicom.ae-title", AeTitle::new);
    }

    private @Nullable Tls tlsIf(String key) {
        if (!keys.isOn(key)) {
            return null;
        }
        return Tls.load(
                keys.value("tls.certificate", Path::of),
                keys.value("tls.key", Path::of),
                keys.value("tls.trusted", Path::of));
    }
}
