package org.lesionnode.node.admin;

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
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lesionnode.node.delivery.DestinationClient;
import org.lesionnode.node.delivery.Destinations;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.SeriesNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.queue.Broker;
import org.lesionnode.node.queue.Delivery;
import org.lesionnode.node.queue.QueueMessage;
import org.lesionnode.node.queue.QueueMessageConverter;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.DeliveryTable;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.StudyRecord;

/** Starts again what an administrator asks for. */
public final class Retries {
    private static final String READABLE = QueueMessageConverter.UNREADABLE_PROPERTY + " IS NULL";
    private static final String NO_DEAD_LETTERS = "FALSE";

    private final Broker broker;
    private final QueueMessageConverter converter;
    private final Catalogue catalogue;
    private final DataFolder data;
    private final Destinations destinations;

    public Retries(
            Broker broker,
            QueueMessageConverter converter,
            Catalogue catalogue,
            DataFolder data,
            Destinations destinations) {
        this.destinations = destinations;
        this.data = data;
        this.broker = broker;
        this.converter = converter;
        this.catalogue = catalogue;
    }

    /** Returns how many studies had a dead letter. */
    public int retryDeadLetters() throws IOException {
        return restart(READABLE, studies -> {
            studies.forEach(catalogue.studies()::reopenIfFailed);
            catalogue.results().failedComparisons().forEach(catalogue.studies()::reopenIfAnalysed);
            return studies.stream().flatMap(this::failedDeliveries).toList();
        });
    }

    /** A refused study is examined again too: the series rules may have changed. */
    void retryStudy(StudyId study) throws IOException {
        restart(READABLE + " AND " + Broker.selectorFor(study), unused -> {
            catalogue.studies().reopenIfNotAnalysed(study);
            if (catalogue
                    .results()
                    .current(study)
                    .filter(IssuedResult::comparisonFailed)
                    .isPresent()) {
                catalogue.studies().reopenIfAnalysed(study);
            }
            if (catalogue.queries().hasFailed(study)) {
                catalogue.queries().askAgain(study);
            }
            return failedDeliveries(study).toList();
        });
    }

    /** Sends the current result again, though it was confirmed. Returns the number of deliveries. */
    int resend(StudyRecord study, List<DestinationClient> targets) throws IOException {
        List<String> onDisk = DataFolder.namesIn(data.results(study.id(), ""));
        List<DeliveryTable.DeliveryRow> pending = new ArrayList<>();
        Optional<IssuedResult> current = catalogue.results().current(study.id());
        // A catalogue of version 0 has no names, but then the study has had one result only.
        List<String> latest =
                current.map(IssuedResult::series).filter(names -> !names.isEmpty()).orElse(onDisk).stream()
                        .filter(onDisk::contains)
                        .filter(series -> series.equals(SeriesNames.REFUSAL) == current.isEmpty())
                        .toList();
        boolean signedOff = current.filter(IssuedResult::isSigned).isPresent();
        int version = current.map(IssuedResult::version).orElse(0);
        restart(NO_DEAD_LETTERS, unused -> {
            for (String series : latest) {
                targets.stream()
                        .filter(destination -> destination.takes(series, signedOff))
                        .forEach(destination -> pending.addAll(
                                catalogue.deliveries().addOrReset(study.id(), version, series, destination.name())));
            }
            return pending;
        });
        return pending.size();
    }

    private Stream<DeliveryTable.DeliveryRow> failedDeliveries(StudyId study) {
        return catalogue.deliveries().unsent(study).stream()
                .filter(entry -> entry.state() == DeliveryTable.DeliveryState.FAILED);
    }

    /** For a broker that has lost its messages. One that has not causes work twice over, but no second result. */
    void requeueUnfinished() throws IOException {
        restart(READABLE, unused -> {
            catalogue.studies().reopenAllUnfinished();
            return catalogue.deliveries().allUnsent();
        });
    }

    /**
     * Takes dead letters from their queue, and queues the deliveries that are chosen for their studies, in one
     * transaction. Those for a destination that is no longer configured are dropped.
     *
     * @param deadLetters a JMS selector
     */
    private synchronized int restart(String deadLetters, Function<Set<StudyId>, List<DeliveryTable.DeliveryRow>> choice)
            throws IOException {
        broker.requireUp();
        try (Connection connection = broker.connections().createConnection()) {
            connection.start();
            Session session = connection.createSession(Session.SESSION_TRANSACTED);
            Set<StudyId> studies = drain(session.createConsumer(session.createQueue(Broker.DEAD_LETTERS), deadLetters));
            MessageProducer producer = session.createProducer(session.createQueue(Broker.DELIVERY));
            for (DeliveryTable.DeliveryRow entry : choice.apply(studies)) {
                if (destinations.named(entry.destination()).isPresent()) {
                    producer.send(converter.toMessage(Delivery.firstAttempt(entry), session));
                } else {
                    catalogue.deliveries().withdraw(entry);
                }
            }
            session.commit();
            return studies.size();
        } catch (JMSException failure) {
            throw new IOException("The broker cannot be reached: " + failure.getMessage(), failure);
        }
    }

    private Set<StudyId> drain(MessageConsumer deadLetters) throws JMSException {
        Set<StudyId> studies = new LinkedHashSet<>();
        for (Message deadLetter = deadLetters.receiveNoWait();
                deadLetter != null;
                deadLetter = deadLetters.receiveNoWait()) {
            if (converter.fromMessage(deadLetter) instanceof QueueMessage message) {
                studies.add(message.study());
            }
        }
        return studies;
    }
}
