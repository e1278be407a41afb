package org.lesionnode.node.queue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.InjectableValues;
import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.jms.BytesMessage;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Session;
import jakarta.jms.TextMessage;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.activemq.artemis.api.jms.ActiveMQJMSConstants;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.StudyId;
import org.springframework.jms.support.converter.MessageConversionException;
import org.springframework.jms.support.converter.MessageConverter;

/** A {@link QueueMessage} on the wire: its format and its JSON are properties, and its payload streams as the body. */
public final class QueueMessageConverter implements MessageConverter {
    public static final String UNREADABLE_PROPERTY = "unreadable";

    private static final int FORMAT = 1;
    private static final String FORMAT_PROPERTY = "format";
    private static final String JSON_PROPERTY = "json";
    private static final String DUE_PROPERTY = "_AMQ_SCHED_DELIVERY";
    private static final ObjectMapper JSON =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private final ScratchFolder scratch;

    public QueueMessageConverter(ScratchFolder scratch) {
        this.scratch = scratch;
    }

    @Override
    public Message toMessage(Object content, Session session) throws JMSException {
        try {
            if (content instanceof UnreadableMessage unreadable) {
                return copyOf(unreadable, session);
            }
            ZipPayload payload = payloadOf(content);
            Message message = payload == null ? session.createMessage() : session.createBytesMessage();
            message.setIntProperty(FORMAT_PROPERTY, FORMAT);
            message.setStringProperty(JSON_PROPERTY, JSON.writeValueAsString(content));
            if (payload != null) {
                message.setObjectProperty(ActiveMQJMSConstants.JMS_ACTIVEMQ_INPUT_STREAM, payload.content());
            }
            if (content instanceof Delivery delivery && delivery.dueMillis() > 0) {
                message.setLongProperty(DUE_PROPERTY, delivery.dueMillis());
            }
            return message;
        } catch (IOException failure) {
            throw new MessageConversionException("A message cannot be written", failure);
        }
    }

    @Override
    public Object fromMessage(Message message) throws JMSException {
        ZipPayload payload = null;
        if (message instanceof BytesMessage) {
            payload = Uncheck.get(() -> new ZipPayload(scratch));
            message.setObjectProperty(ActiveMQJMSConstants.JMS_ACTIVEMQ_SAVE_STREAM, payload.sink());
        }
        if (!Integer.valueOf(FORMAT).equals(message.getObjectProperty(FORMAT_PROPERTY))) {
            return new UnreadableMessage(
                    message, payload, "it is of a later version of lesion-node, or of another program");
        }
        try {
            QueueMessage read = JSON.readerFor(QueueMessage.class)
                    .with(new InjectableValues.Std().addValue(ZipPayload.class, payload))
                    .readValue(message.getStringProperty(JSON_PROPERTY));
            Objects.requireNonNull(read.study());
            return read;
        } catch (IOException | RuntimeException damaged) {
            return new UnreadableMessage(message, payload, "its JSON is damaged");
        }
    }

    /** Without reading its payload. */
    static Optional<StudyId> studyOf(Message message) throws JMSException {
        try {
            return Optional.of(new StudyId(JSON.readTree(message.getStringProperty(JSON_PROPERTY))
                    .path("study")
                    .asText()));
        } catch (IOException | IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    private static Message copyOf(UnreadableMessage unreadable, Session session) throws JMSException, IOException {
        ZipPayload payload = unreadable.payload();
        Message original = unreadable.original();
        Message copy = payload != null
                ? session.createBytesMessage()
                : session.createTextMessage(original instanceof TextMessage text ? text.getText() : "");
        for (String name : List.of(FORMAT_PROPERTY, JSON_PROPERTY)) {
            copy.setObjectProperty(name, original.getObjectProperty(name));
        }
        copy.setStringProperty(UNREADABLE_PROPERTY, unreadable.cause());
        if (payload != null) {
            copy.setObjectProperty(ActiveMQJMSConstants.JMS_ACTIVEMQ_INPUT_STREAM, payload.content());
        }
        return copy;
    }

    private static @Nullable ZipPayload payloadOf(Object content) {
        if (content instanceof Job job) {
            return job.images();
        }
        return content instanceof Outcome outcome ? outcome.results() : null;
    }
}
