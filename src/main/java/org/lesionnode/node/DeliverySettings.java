package org.lesionnode.node;

import java.time.Duration;
import java.util.Map;
import org.lesionnode.dicom.net.StoreClient;

/**
 * Where results go.
 *
 * @param destinations by name: a waiting delivery knows only the name, so that it follows a corrected address
 */
public record DeliverySettings(Map<String, StoreClient> destinations, Duration giveUpAfter, boolean reportRefusals) {
    public DeliverySettings {
        destinations = Map.copyOf(destinations);
    }
}
