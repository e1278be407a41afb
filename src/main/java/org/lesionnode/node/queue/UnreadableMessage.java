package org.lesionnode.node.queue;

import jakarta.jms.Message;
import org.jspecify.annotations.Nullable;

/** What a queue held but this version cannot read. It goes to the dead letters as it came, for a person to look at. */
public record UnreadableMessage(Message original, @Nullable ZipPayload payload, String cause) {
    public String kind() {
        return "unreadable";
    }
}
