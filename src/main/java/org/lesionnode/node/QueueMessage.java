package org.lesionnode.node;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;

/** What travels through the broker. These names and fields are a stored format: see {@link Envelopes}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Job.class, name = "job"),
    @JsonSubTypes.Type(value = Outcome.class, name = "outcome"),
    @JsonSubTypes.Type(value = Delivery.class, name = "delivery"),
    @JsonSubTypes.Type(value = DeadLetter.class, name = "dead-letter")
})
sealed interface QueueMessage permits Job, Outcome, Delivery, DeadLetter {
    StudyId study();
}
