package org.lesionnode.node.queue;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.lesionnode.node.files.StudyId;

/** What travels through the broker. These names and fields are a stored format: see {@link QueueMessageConverter}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Job.class, name = "job"),
    @JsonSubTypes.Type(value = Outcome.class, name = "outcome"),
    @JsonSubTypes.Type(value = Delivery.class, name = "delivery"),
    @JsonSubTypes.Type(value = DeadLetter.class, name = "dead-letter")
})
public sealed interface QueueMessage permits Job, Outcome, Delivery, DeadLetter {
    StudyId study();

    /** As in its JSON. The routes branch on it. */
    String kind();
}
