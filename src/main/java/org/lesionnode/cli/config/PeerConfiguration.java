package org.lesionnode.cli.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.QueryClient;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.dicom.net.StowClient;
import org.lesionnode.dicom.net.Tls;
import org.lesionnode.dicom.net.WebCredentials;
import org.lesionnode.node.Destination;
import org.lesionnode.node.FollowUpSettings;
import org.lesionnode.volume.UnusableInputException;

/** Turns keys into the peers that the node calls: its destinations, and the PACS that it asks for priors. */
record PeerConfiguration(Configuration keys) {
    private static final String PACS = "pacs";
    private static final int DAY_SECONDS = 86_400;

    List<Destination> destinations() {
        List<Destination> all = new ArrayList<>();
        if (keys.optional("pacs.address").isPresent()) {
            all.add(destination(PACS, "pacs."));
        }
        for (String name : keys.destinationNames()) {
            String section = "destinations." + name + ".";
            if (name.equals(PACS)) {
                throw keys.invalid(section + "address", "the name pacs belongs to the section pacs; choose another");
            }
            all.add(destination(name, section));
        }
        return all;
    }

    FollowUpSettings.@Nullable Source priorSource() {
        QueryClient.Retrieval retrieval =
                switch (keys.text("follow-up.retrieve").toLowerCase(Locale.ROOT)) {
                    case "off", "no", "false" -> null;
                    case "get", "c-get" -> QueryClient.Retrieval.GET;
                    case "move", "c-move" -> QueryClient.Retrieval.MOVE;
                    default -> throw keys.invalid("follow-up.retrieve", "it is off, get or move");
                };
        if (retrieval == null || !keys.isOn("follow-up.enabled")) {
            return null;
        }
        boolean own = keys.optional("follow-up.archive").isPresent();
        if (!own
                && keys.optional("pacs.address")
                        .filter(address -> !StowClient.isUrl(address))
                        .isEmpty()) {
            throw keys.invalid("follow-up.retrieve", "set follow-up.archive or pacs.address to AET@HOST:PORT");
        }
        Peer peer = keys.value(own ? "follow-up.archive" : "pacs.address", Peer::parse);
        Tls tls = mutualTlsIf(own ? "follow-up.tls" : "pacs.tls");
        StoreClient line = new StoreClient(title(), peer, tls, seconds("follow-up.timeout-seconds"));
        return new FollowUpSettings.Source(new QueryClient(line), retrieval);
    }

    AeTitle title() {
        return keys.value("dicom.ae-title", AeTitle::new);
    }

    @Nullable
    Tls mutualTlsIf(String key) {
        return keys.isOn(key) ? Tls.load(file("tls.certificate"), file("tls.key"), file("tls.trusted")) : null;
    }

    private Destination destination(String name, String section) {
        Duration timeout = seconds(section + "timeout-seconds");
        WebCredentials credentials = credentials(section);
        if (StowClient.isUrl(keys.text(section + "address"))) {
            URI url = keys.secret(section + "address", StowClient::parse);
            return new Destination(
                    name,
                    new StowClient(url, credentials, webTls(section, url), timeout),
                    outputs(section),
                    keys.isOn(section + "compress-overlay"),
                    keys.isOn(section + "after-sign-off"),
                    keys.isOn(section + "rejection-notes"));
        }
        if (credentials != null) {
            throw keys.invalid(section + "address", "a user, password or token goes with a DICOMweb URL only");
        }
        Peer peer = keys.value(section + "address", Peer::parse);
        return new Destination(
                name,
                new StoreClient(title(), peer, mutualTlsIf(section + "tls"), timeout),
                outputs(section),
                keys.isOn(section + "compress-overlay"),
                keys.isOn(section + "after-sign-off"),
                keys.isOn(section + "rejection-notes"));
    }

    private @Nullable Tls webTls(String section, URI url) {
        if (!keys.isOn(section + "tls")) {
            return null;
        }
        if (!url.getScheme().equalsIgnoreCase("https")) {
            throw keys.invalid(section + "tls", "it needs an address that starts with https://");
        }
        return keys.optional("tls.certificate").isPresent()
                ? mutualTlsIf(section + "tls")
                : Tls.trusting(file("tls.trusted"));
    }

    private @Nullable WebCredentials credentials(String section) {
        boolean basic = keys.optional(section + "user").isPresent()
                || keys.optional(section + "password").isPresent();
        if (keys.optional(section + "token").isPresent()) {
            if (basic) {
                throw keys.invalid(section + "token", "set a token, or a user and a password, not both");
            }
            return keys.secret(section + "token", WebCredentials::bearer);
        }
        return basic ? WebCredentials.basic(keys.text(section + "user"), keys.text(section + "password")) : null;
    }

    private Set<ResultKind> outputs(String section) {
        Set<ResultKind> kinds = EnumSet.noneOf(ResultKind.class);
        for (String word : keys.words(section + "outputs")) {
            kinds.add(ResultKind.ofKey(word.replace('_', '-'))
                    .orElseThrow(() -> noOutput(section, word + " is not a known output")));
        }
        if (kinds.isEmpty()) {
            throw noOutput(section, "nothing would be sent");
        }
        return kinds;
    }

    private UnusableInputException noOutput(String section, String why) {
        return keys.invalid(
                section + "outputs",
                why + "; choose from "
                        + Stream.of(ResultKind.values()).map(ResultKind::key).toList());
    }

    private Duration seconds(String key) {
        return Duration.ofSeconds(keys.integer(key, 1, DAY_SECONDS));
    }

    private Path file(String key) {
        return keys.value(key, Path::of);
    }
}
