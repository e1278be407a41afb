package org.lesionnode.node;

import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Starts again what an administrator asks for. */
final class Retries {
    private final Broker broker;
    private final Envelopes envelopes;
    private final Records records;

    Retries(Broker broker, Envelopes envelopes, Records records) {
        this.broker = broker;
        this.envelopes = envelopes;
        this.records = records;
    }

    /** Returns how many studies had a dead letter. */
    int ofDeadLetters() throws IOException {
        return restart(studies -> {
            studies.forEach(records.studies()::reopenIfFailed);
            return studies.stream()
                    .flatMap(study -> records.deliveries().unsent(study).stream())
                    .filter(entry -> entry.state() == DeliveryLedger.State.FAILED)
                    .toList();
        });
    }

    /** For a broker that has lost its messages. One that has not causes work twice over, but no second result. */
    void ofEverythingUnfinished() throws IOException {
        restart(unused -> {
            records.studies().reopenAllUnfinished();
            return records.deliveries().allUnsent();
        });
    }

    /** Empties the dead-letter queue, and queues the deliveries that are chosen for its studies, in one transaction. */
    private synchronized int restart(Function<Set<StudyId>, List<DeliveryLedger.Entry>> choice) throws IOException {
        try (Connection connection = broker.connections().createConnection()) {
            connection.start();
            Session session = connection.createSession(Session.SESSION_TRANSACTED);
            Set<StudyId> studies = drain(session.createConsumer(session.createQueue(Broker.DEAD_LETTERS)));
            MessageProducer deliveries = session.createProducer(session.createQueue(Broker.DELIVERY));
            for (DeliveryLedger.Entry entry : choice.apply(studies)) {
                deliveries.send(envelopes.toMessage(entry.firstAttempt(), session));
            }
            session.commit();
            return studies.size();
        } catch (JMSException failure) {
            throw new IOException("The broker cannot be reached: " + failure.getMessage(), failure);
        }
    }

    private Set<StudyId> drain(MessageConsumer letters) throws JMSException {
        Set<StudyId> studies = new LinkedHashSet<>();
        for (Message letter = letters.receiveNoWait(); letter != null; letter = letters.receiveNoWait()) {
            studies.add(envelopes.fromMessage(letter).study());
        }
        return studies;
    }
}
