package org.lesionnode.node;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.node.queue.AnalysisRequest;

/** Where results go. */
public record DeliverySettings(List<Destination> all, Duration giveUpAfter, boolean reportRefusals) {
    public DeliverySettings {
        all = List.copyOf(all);
    }

    /** Destinations by name, which get the SEG and the SR by C-STORE. */
    @Deprecated
    public DeliverySettings(Map<String, StoreClient> destinations, Duration giveUpAfter, boolean reportRefusals) {
        this(
                destinations.entrySet().stream()
                        .map(each -> new Destination(each.getKey(), each.getValue(), AnalysisRequest.SEG_AND_SR))
                        .toList(),
                giveUpAfter,
                reportRefusals);
    }

    /** Those that are reached by C-STORE, by name. */
    public Map<String, StoreClient> destinations() {
        return all.stream()
                .filter(each -> each.archive() instanceof StoreClient)
                .collect(Collectors.toUnmodifiableMap(Destination::name, each -> (StoreClient) each.archive()));
    }

    /** What any destination takes. Without a destination, everything is made for the data folder. */
    Set<ResultKind> kindsToMake() {
        return all.isEmpty()
                ? Set.of(ResultKind.values())
                : all.stream().flatMap(each -> each.outputs().stream()).collect(Collectors.toUnmodifiableSet());
    }
}
