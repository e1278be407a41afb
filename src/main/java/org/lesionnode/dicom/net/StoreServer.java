package org.lesionnode.dicom.net;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.aoju.bus.image.Device;
import org.aoju.bus.image.metric.AdvancedHandler;
import org.aoju.bus.image.metric.ApplicationEntity;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.Connection;
import org.apache.commons.io.IOUtils;
import org.lesionnode.Causes;
import org.lesionnode.dicom.TransferSyntaxes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Verification and Storage SCP. It accepts connections itself, because the toolkit's listener shakes hands for TLS on
 * its only thread, where one silent peer would stop all others.
 */
public final class StoreServer implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(StoreServer.class);
    private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(30);
    private static final int BACKLOG = 256;
    /** So many connections beyond the limit are told "try later"; any more are just closed. */
    private static final int POLITE_REJECTIONS = 16;

    private final Listening listening;
    private final Receiver receiver;
    private final ServerSocket listener;
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> Daemons.thread("dicom-in", task));
    private final Set<Socket> connections = ConcurrentHashMap.newKeySet();
    private final AtomicLong turnedAway = new AtomicLong();
    private volatile String lastTurnedAway = "";

    private StoreServer(Listening listening, Receiver receiver, ServerSocket listener) {
        this.listening = listening;
        this.receiver = receiver;
        this.listener = listener;
    }

    public static StoreServer start(Listening listening, Receiver receiver) throws IOException {
        // Loads the decoders, which the first caller would otherwise wait for.
        var unused = TransferSyntaxes.decodable();
        ServerSocket listener = new ServerSocket();
        try {
            listener.bind(listening.address(), BACKLOG);
        } catch (IOException failure) {
            listener.close();
            throw new IOException(
                    "Cannot listen for DICOM on %s:%d: %s. Change dicom.port or dicom.address"
                            .formatted(
                                    listening.address().getHostString(),
                                    listening.address().getPort(),
                                    failure.getMessage()),
                    failure);
        }
        StoreServer server = new StoreServer(listening, receiver, listener);
        server.threads.execute(server::acceptUntilClosed);
        return server;
    }

    public int port() {
        return listener.getLocalPort();
    }

    public int openConnections() {
        return connections.size();
    }

    /** How many callers were not admitted since the start. */
    public long turnedAway() {
        return turnedAway.get();
    }

    /** The address of the last of them, and the reason; empty if there was none. */
    public String lastTurnedAway() {
        return lastTurnedAway;
    }

    private void acceptUntilClosed() {
        while (!listener.isClosed()) {
            try {
                dispatch(listener.accept());
            } catch (IOException | OutOfMemoryError failure) {
                // An analysis that exhausts the heap, or a lack of file handles, must not end the listener.
                if (!listener.isClosed()) {
                    LOG.warn("A connection could not be accepted: {}", Causes.of(failure));
                    LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
                }
            }
        }
    }

    private void dispatch(Socket socket) throws IOException {
        int beyondLimit = connections.size() + 1 - listening.limits().associations();
        if (!listening.admits(socket.getInetAddress())) {
            turnAway(socket.getInetAddress(), "no allowed caller has this address");
            socket.close();
        } else if (beyondLimit > POLITE_REJECTIONS) {
            turnAway(socket.getInetAddress(), "too many connections are open");
            socket.close();
        } else {
            connections.add(socket);
            try {
                threads.execute(() -> serve(socket, beyondLimit > 0));
            } catch (RejectedExecutionException closing) {
                socket.close();
            }
        }
    }

    private void serve(Socket socket, boolean busy) {
        Duration idle = listening.limits().idle();
        Watchdog watchdog = new Watchdog(socket, idle.compareTo(REQUEST_TIMEOUT) < 0 ? idle : REQUEST_TIMEOUT);
        try (watchdog) {
            Tls tls = listening.tls();
            Socket guarded = new GuardedSocket(tls == null ? socket : tls.asServer(socket), watchdog, false);
            converse(guarded, socket.getInetAddress(), busy, watchdog);
        } catch (IOException failure) {
            turnAway(socket.getInetAddress(), watchdog.explain(failure));
        } finally {
            connections.remove(socket);
        }
    }

    /** A device of its own, which runs tasks on the calling thread, makes the whole association one call. */
    private void converse(Socket socket, InetAddress caller, boolean busy, Watchdog watchdog) throws IOException {
        Connection connection = new Connection();
        connection.setSocketCloseDelay(0);
        ApplicationEntity entity = new ApplicationEntity("*");
        entity.setDimseRQHandler(
                new StoreService(receiver, caller, listening.limits().instanceBytes()));
        Device device = new Device("lesion-node") {
            @Override
            public void removeAssociation(Association ended) {
                IOException failure = ended.getException();
                if (failure != null && !listener.isClosed()) {
                    reportBreak(ended, caller, watchdog.explain(failure));
                }
            }
        };
        device.setExecutor(Runnable::run);
        device.addConnection(connection);
        device.addApplicationEntity(entity);
        device.setAssociationHandler(new Negotiation(
                listening,
                caller,
                busy,
                why -> turnAway(caller, why),
                () -> watchdog.allow(listening.limits().idle())));
        AdvancedHandler.INSTANCE.onAccept(connection, socket);
    }

    private static void reportBreak(Association ended, InetAddress caller, String why) {
        // Monitors open the port and close it again all day long.
        boolean portCheck = ended.getCallingAET() == null && ended.getException() instanceof EOFException;
        if (!portCheck) {
            LOG.warn("The association from {} was aborted: {}", caller.getHostAddress(), Sender.printable(why));
        }
    }

    private void turnAway(InetAddress caller, String why) {
        lastTurnedAway = caller.getHostAddress() + ": " + Sender.printable(why);
        turnedAway.incrementAndGet();
        LOG.warn("Rejected the association from {}: {}", caller.getHostAddress(), Sender.printable(why));
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
        connections.forEach(IOUtils::closeQuietly);
        try {
            if (!threads.awaitTermination(10, TimeUnit.SECONDS)) {
                LOG.warn("An association is still storing while the SCP stops");
            }
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
        }
    }
}
