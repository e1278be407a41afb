package org.lesionnode.node;

import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Starts again what an administrator asks for. */
final class Retries {
    private static final String NO_LETTERS = "FALSE";

    private final Broker broker;
    private final Envelopes envelopes;
    private final Records records;
    private final DataFolder data;
    private final Destinations destinations;

    Retries(Broker broker, Envelopes envelopes, Records records, DataFolder data, Destinations destinations) {
        this.destinations = destinations;
        this.data = data;
        this.broker = broker;
        this.envelopes = envelopes;
        this.records = records;
    }

    /** Returns how many studies had a dead letter. */
    int ofDeadLetters() throws IOException {
        return restart(null, studies -> {
            studies.forEach(records.studies()::reopenIfFailed);
            return studies.stream().flatMap(this::failedDeliveries).toList();
        });
    }

    /** A refused study is examined again too: the series rules may have changed. */
    void of(StudyId study) throws IOException {
        restart(lettersOf(study), unused -> {
            records.studies().reopenIfNotAnalysed(study);
            if (records.queries().hasFailed(study)) {
                records.queries().askAgain(study);
            }
            return failedDeliveries(study).toList();
        });
    }

    /** Sends the latest results again, though they were confirmed. Returns the number of deliveries. */
    int resend(StudyRecord study, List<Destination> targets) throws IOException {
        List<String> onDisk = DataFolder.namesIn(data.results(study.id(), ""));
        List<DeliveryLedger.Entry> owed = new ArrayList<>();
        List<String> latest = records.details().results(study.id()).orElse(onDisk).stream()
                .filter(onDisk::contains)
                .filter(series -> study.state() != StudyRecord.State.ANALYSED || !series.equals(ResultStore.REFUSAL))
                .toList();
        restart(NO_LETTERS, unused -> {
            for (String series : latest) {
                targets.stream()
                        .filter(destination -> ResultStore.isFor(destination, series))
                        .forEach(destination ->
                                owed.add(records.deliveries().oweAgain(study.id(), series, destination.name())));
            }
            return owed;
        });
        return owed.size();
    }

    private Stream<DeliveryLedger.Entry> failedDeliveries(StudyId study) {
        return records.deliveries().unsent(study).stream()
                .filter(entry -> entry.state() == DeliveryLedger.State.FAILED);
    }

    /** An id is a plain name, so it cannot end the selector's string. */
    private static String lettersOf(StudyId study) {
        return "json LIKE '%\"study\":\"" + study + "\"%'";
    }

    /** For a broker that has lost its messages. One that has not causes work twice over, but no second result. */
    void ofEverythingUnfinished() throws IOException {
        restart(null, unused -> {
            records.studies().reopenAllUnfinished();
            return records.deliveries().allUnsent();
        });
    }

    /**
     * Takes dead letters from their queue, and queues the deliveries that are chosen for their studies, in one
     * transaction. Those for a destination that is no longer configured are dropped.
     *
     * @param letters a JMS selector; absent for all
     */
    private synchronized int restart(
            @Nullable String letters, Function<Set<StudyId>, List<DeliveryLedger.Entry>> choice) throws IOException {
        try (Connection connection = broker.connections().createConnection()) {
            connection.start();
            Session session = connection.createSession(Session.SESSION_TRANSACTED);
            Set<StudyId> studies = drain(session.createConsumer(session.createQueue(Broker.DEAD_LETTERS), letters));
            MessageProducer deliveries = session.createProducer(session.createQueue(Broker.DELIVERY));
            for (DeliveryLedger.Entry entry : choice.apply(studies)) {
                if (destinations.named(entry.destination()).isPresent()) {
                    deliveries.send(envelopes.toMessage(entry.firstAttempt(), session));
                } else {
                    records.deliveries().withdraw(entry);
                }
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
