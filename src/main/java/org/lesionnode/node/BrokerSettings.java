package org.lesionnode.node;

import org.jspecify.annotations.Nullable;
import org.lesionnode.node.queue.Broker;
import org.lesionnode.volume.UnusableInputException;

/**
 * Which broker holds the queues.
 *
 * @param url an external broker; without it the node runs its own
 * @param listen where the node's own broker takes workers; without it no port is opened
 */
public record BrokerSettings(
        @Nullable String url,
        @Nullable String listen,
        String user,
        @Nullable String password) {
    public static final BrokerSettings EMBEDDED = new BrokerSettings(null, null, "lesion-node", null);

    public BrokerSettings {
        if (url != null && listen != null) {
            throw new UnusableInputException("Set broker.url or broker.listen, not both");
        }
        String address = url != null ? url : listen;
        if (address != null && !address.matches("\\(?tcp://[^\\s/?]+:\\d+\\S*")) {
            throw new UnusableInputException("A broker's address is written tcp://HOST:PORT");
        }
        if (address != null && password == null) {
            throw new UnusableInputException("A broker on the network needs a password: set broker.password");
        }
    }

    Broker connect(String address) {
        return new Broker(address, user, password);
    }

    /** Both the password and the options of a URL are secrets. */
    @Override
    public String toString() {
        return url == null ? "the embedded broker" : "the broker at " + url.replaceAll("\\?.*", "");
    }
}
