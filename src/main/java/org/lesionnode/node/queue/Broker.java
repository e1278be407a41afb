package org.lesionnode.node.queue;

import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Session;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.camel.Exchange;
import org.apache.camel.component.jms.JmsComponent;
import org.apache.camel.component.jms.JmsHeaderFilterStrategy;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.files.StudyId;

/** The connection to the queues, whether the broker is in this process or on another machine. */
public final class Broker implements Closeable {
    static final String ANALYSIS = "lesionnode.analysis";
    static final String OUTCOMES = "lesionnode.outcomes";
    public static final String DELIVERY = "lesionnode.delivery";
    public static final String DEAD_LETTERS = "lesionnode.dead-letters";

    private static final long RECONNECT_MILLIS = 2000;
    private static final long POLL_MILLIS = 250;

    private final ActiveMQConnectionFactory connections;
    private final BrokerProbe probe;
    private final boolean inProcess;

    public Broker(String url, String user, @Nullable String password) {
        connections = new ActiveMQConnectionFactory(url, user, password);
        // A worker takes no study before it is free, so that workers share a backlog.
        connections.setConsumerWindowSize(0);
        // Only the configured address is called, whatever the broker tells of its cluster.
        connections.setUseTopologyForLoadBalancing(false);
        probe = new BrokerProbe(this::fault);
        inProcess = url.startsWith("vm:");
    }

    public ConnectionFactory connections() {
        return connections;
    }

    /** A message leaves its queue only when its route has finished. */
    public JmsComponent component(QueueMessageConverter converter) {
        JmsComponent jms = new JmsComponent();
        jms.setConnectionFactory(connections);
        jms.setMessageConverter(converter);
        jms.setTransacted(true);
        jms.setLazyCreateTransactionManager(false);
        jms.setCacheLevelName("CACHE_CONSUMER");
        jms.setDisableReplyTo(true);
        // Each consumer would hold up the start for 30 s at a broker that has frozen.
        jms.setAsyncStartListener(!inProcess);
        jms.setRecoveryInterval(RECONNECT_MILLIS);
        jms.setReceiveTimeout(POLL_MILLIS);
        jms.setErrorHandlerLogStackTrace(false);
        jms.setHeaderFilterStrategy(new JmsHeaderFilterStrategy() {
            /** The properties of the message that came in must not overwrite those of the one that goes out. */
            @Override
            public boolean applyFilterToCamelHeaders(String name, Object value, Exchange exchange) {
                return true;
            }
        });
        return jms;
    }

    /**
     * Takes a study's messages from every queue. One that a worker or a route holds just now is out of reach.
     *
     * @return the studies whose jobs or outcomes these were: a later study's job has this one as its prior
     */
    public Set<StudyId> purge(StudyId study) throws IOException {
        Set<StudyId> removed = new HashSet<>();
        try (Connection connection = connections.createConnection()) {
            connection.start();
            Session session = connection.createSession(Session.SESSION_TRANSACTED);
            for (String queue : List.of(ANALYSIS, OUTCOMES, DELIVERY, DEAD_LETTERS)) {
                MessageConsumer consumer = session.createConsumer(session.createQueue(queue), selectorFor(study));
                for (Message message = consumer.receiveNoWait(); message != null; message = consumer.receiveNoWait()) {
                    if (queue.equals(ANALYSIS) || queue.equals(OUTCOMES)) {
                        QueueMessageConverter.studyOf(message).ifPresent(removed::add);
                    }
                }
            }
            session.commit();
            return removed;
        } catch (JMSException failure) {
            throw new IOException("The broker cannot be reached: " + failure.getMessage(), failure);
        }
    }

    /** An id is a plain name, so it cannot end the selector's string. */
    public static String selectorFor(StudyId study) {
        return "json LIKE '%\"study\":\"" + study + "\"%'";
    }

    public void requireUp() throws IOException {
        Optional<String> fault = lastFault();
        if (fault.isPresent()) {
            throw new IOException(fault.get());
        }
    }

    /** As {@link #fault}, but it does not wait for a broker that has frozen. */
    public Optional<String> lastFault() {
        return probe.fault();
    }

    /** Why the broker cannot be used now, if it cannot. */
    public Optional<String> fault() {
        try (Connection connection = connections.createConnection()) {
            connection.start();
            return Optional.empty();
        } catch (JMSException failure) {
            return Optional.of(String.valueOf(failure.getMessage()));
        }
    }

    @Override
    public void close() {
        probe.close();
        connections.close();
    }
}
