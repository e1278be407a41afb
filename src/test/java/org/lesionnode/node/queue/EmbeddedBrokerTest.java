package org.lesionnode.node.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Loopback;

class EmbeddedBrokerTest {
    @Test
    void itStartsAgainAfterItHasStoppedItself(@TempDir Path folder) throws IOException {
        try (EmbeddedBroker embedded = new EmbeddedBroker(folder.resolve("broker"), null, "lesion-node", null);
                Broker broker = new Broker(embedded.url(), "lesion-node", null)) {
            embedded.stop();
            assertThat(broker.fault()).isPresent();

            Loopback.await("the broker's return").until(() -> broker.fault().isEmpty());
        }
    }
}
