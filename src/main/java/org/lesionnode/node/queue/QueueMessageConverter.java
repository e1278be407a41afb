package org.lesionnode.node.queue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.InjectableValues;
import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.jms.BytesMessage;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Session;
import java.io.IOException;
import org.apache.activemq.artemis.api.jms.ActiveMQJMSConstants;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.store.ScratchFolder;
import org.springframework.jms.support.converter.MessageConversionException;
import org.springframework.jms.support.converter.MessageConverter;

/** A {@link QueueMessage} on the wire: its format and its JSON are properties, and its payload streams as the body. */
public final class QueueMessageConverter implements MessageConverter {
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
    public QueueMessage fromMessage(Message message) throws JMSException {
        if (!Integer.valueOf(FORMAT).equals(message.getObjectProperty(FORMAT_PROPERTY))) {
            throw new MessageConversionException(
                    "A queue message was written by a later version of lesion-node, or by another program");
        }
        try {
            ZipPayload payload = null;
            if (message instanceof BytesMessage) {
                payload = new ZipPayload(scratch);
                message.setObjectProperty(ActiveMQJMSConstants.JMS_ACTIVEMQ_SAVE_STREAM, payload.sink());
            }
            return JSON.readerFor(QueueMessage.class)
                    .with(new InjectableValues.Std().addValue(ZipPayload.class, payload))
                    .readValue(message.getStringProperty(JSON_PROPERTY));
        } catch (IOException failure) {
            throw new MessageConversionException("A message cannot be read", failure);
        }
    }

    private static @Nullable ZipPayload payloadOf(Object content) {
        if (content instanceof Job job) {
            return job.images();
        }
        return content instanceof Outcome outcome ? outcome.results() : null;
    }
}
