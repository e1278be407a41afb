package org.lesionnode.node.queue;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.security.CheckType;
import org.apache.activemq.artemis.core.security.Role;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.activemq.artemis.spi.core.security.ActiveMQSecurityManager;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Artemis inside this process, with its journal in the data folder. */
public final class EmbeddedBroker implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedBroker.class);
    private static final long RESTART_SECONDS = 5;
    private static final AtomicInteger NEXT_ID = new AtomicInteger();
    private static final int JOURNAL_FILE_BYTES = 2 << 20;

    private final String url = "vm://" + NEXT_ID.getAndIncrement();
    private final ActiveMQServer server;
    private final ScheduledExecutorService supervisor = Executors.newSingleThreadScheduledExecutor();

    /** Without an address to listen at for workers, it opens no port. */
    public EmbeddedBroker(Path folder, @Nullable String listen, String user, @Nullable String password)
            throws IOException {
        Configuration configuration = configuration(folder);
        try {
            configuration.addAcceptorConfiguration("in-process", url);
            if (listen != null) {
                configuration.addAcceptorConfiguration("workers", listen);
            }
        } catch (Exception malformed) {
            throw new IOException("broker.listen cannot be used: write it as tcp://HOST:PORT", malformed);
        }
        configuration.setSecurityEnabled(listen != null);
        server = ActiveMQServers.newActiveMQServer(configuration, null, new OneAccount(user, password));
        try {
            ensureRunning();
        } catch (IOException failure) {
            close();
            throw failure;
        }
        var unused = supervisor.scheduleWithFixedDelay(
                this::restartIfStopped, RESTART_SECONDS, RESTART_SECONDS, TimeUnit.SECONDS);
    }

    private static Configuration configuration(Path folder) {
        Configuration configuration = new ConfigurationImpl()
                .setBindingsDirectory(folder.resolve("bindings").toString())
                .setJournalDirectory(folder.resolve("journal").toString())
                .setLargeMessagesDirectory(folder.resolve("large-messages").toString())
                .setPagingDirectory(folder.resolve("paging").toString())
                .setJournalType(JournalType.NIO)
                .setJournalFileSize(JOURNAL_FILE_BYTES)
                .setJournalPoolFiles(4)
                .setJMXManagementEnabled(false)
                // Otherwise a study that kills the process would come back as a first attempt for ever.
                .setPersistDeliveryCountBeforeDelivery(true)
                // The inbox guards the disk, and leaves room for what is under way.
                .setMaxDiskUsage(-1)
                // The built-in cluster account passes every check, and its default password is public.
                .setClusterPassword(UUID.randomUUID().toString())
                .addAddressSetting(
                        "#",
                        new AddressSettings()
                                // The routes give up, not the broker; it only warns unless it has these addresses.
                                .setMaxDeliveryAttempts(-1)
                                .setDeadLetterAddress(SimpleString.of(Broker.DEAD_LETTERS))
                                .setExpiryAddress(SimpleString.of(Broker.DEAD_LETTERS))
                                .setRedeliveryDelay(1000)
                                .setRedeliveryMultiplier(2)
                                .setMaxRedeliveryDelay(60_000)
                                .setAutoDeleteQueues(false));
        for (String queue : List.of(Broker.ANALYSIS, Broker.OUTCOMES, Broker.DELIVERY, Broker.DEAD_LETTERS)) {
            configuration.addQueueConfiguration(QueueConfiguration.of(queue).setRoutingType(RoutingType.ANYCAST));
        }
        return configuration;
    }

    public String url() {
        return url;
    }

    /** Artemis stops itself when its journal cannot be written, as on a full disk. */
    private void restartIfStopped() {
        try {
            ensureRunning();
        } catch (IOException failure) {
            LOG.error("{}", failure.getMessage());
        }
    }

    private synchronized void ensureRunning() throws IOException {
        if (supervisor.isShutdown() || server.getState() != ActiveMQServer.SERVER_STATE.STOPPED) {
            return;
        }
        try {
            server.start();
        } catch (Exception failure) {
            throw new IOException("The broker cannot start: " + failure.getMessage(), failure);
        }
        if (!server.isActive()
                || !server.getRemotingService().getAcceptors().values().stream().allMatch(each -> each.isStarted())) {
            stop();
            throw new IOException("The broker cannot start; the log above says why");
        }
    }

    synchronized void stop() throws IOException {
        try {
            server.stop();
        } catch (Exception failure) {
            throw new IOException("The broker cannot stop", failure);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        supervisor.shutdown();
        stop();
    }

    private record OneAccount(String name, @Nullable String expected) implements ActiveMQSecurityManager {
        @Override
        public String toString() {
            return name;
        }

        @Override
        public boolean validateUser(@Nullable String user, @Nullable String password) {

            return expected != null
                    && password != null
                    && name.equals(user)
                    && MessageDigest.isEqual(
                            password.getBytes(StandardCharsets.UTF_8), expected.getBytes(StandardCharsets.UTF_8));
        }

        @Override
        public boolean validateUserAndRole(String user, String password, Set<Role> roles, CheckType action) {
            return action != CheckType.MANAGE && validateUser(user, password);
        }
    }
}
