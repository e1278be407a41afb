package org.lesionnode.node;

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
import org.springframework.jms.support.converter.MessageConversionException;
import org.springframework.jms.support.converter.MessageConverter;

/** A {@link QueueMessage} on the wire: its format and its JSON are properties, and its parcel streams as the body. */
final class Envelopes implements MessageConverter {
    private static final int FORMAT = 1;
    private static final String FORMAT_PROPERTY = "format";
    private static final String JSON_PROPERTY = "json";
    private static final String DUE_PROPERTY = "_AMQ_SCHED_DELIVERY";
    private static final ObjectMapper JSON =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private final Scratch scratch;

    Envelopes(Scratch scratch) {
        this.scratch = scratch;
    }

    @Override
    public Message toMessage(Object content, Session session) throws JMSException {
        try {
            Parcel parcel = parcelIn(content);
            Message message = parcel == null ? session.createMessage() : session.createBytesMessage();
            message.setIntProperty(FORMAT_PROPERTY, FORMAT);
            message.setStringProperty(JSON_PROPERTY, JSON.writeValueAsString(content));
            if (parcel != null) {
                message.setObjectProperty(ActiveMQJMSConstants.JMS_ACTIVEMQ_INPUT_STREAM, parcel.content());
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
                    "A message is of a later version of lesion-node, or of another program");
        }
        try {
            Parcel parcel = null;
            if (message instanceof BytesMessage) {
                parcel = new Parcel(scratch);
                message.setObjectProperty(ActiveMQJMSConstants.JMS_ACTIVEMQ_SAVE_STREAM, parcel.sink());
            }
            return JSON.readerFor(QueueMessage.class)
                    .with(new InjectableValues.Std().addValue(Parcel.class, parcel))
                    .readValue(message.getStringProperty(JSON_PROPERTY));
        } catch (IOException failure) {
            throw new MessageConversionException("A message cannot be read", failure);
        }
    }

    private static @Nullable Parcel parcelIn(Object content) {
        if (content instanceof Job job) {
            return job.images();
        }
        return content instanceof Outcome outcome ? outcome.results() : null;
    }
}
