package org.lesionnode.node.routing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.DefaultEndpoint;
import org.lesionnode.Causes;
import org.lesionnode.node.delivery.DeliveryScheduler;
import org.lesionnode.node.queue.Delivery;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Camel's {@code delivery:due}: an exchange for each delivery that is due, on a thread for each destination. */
public final class DueDeliveries extends DefaultComponent {
    private static final Logger LOG = LoggerFactory.getLogger(DueDeliveries.class);
    private static final long PAUSE_SECONDS = 3;

    private final DeliveryScheduler scheduler;

    public DueDeliveries(DeliveryScheduler scheduler) {
        this.scheduler = scheduler;
    }

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) {
        return new DefaultEndpoint(uri, this) {
            @Override
            public Consumer createConsumer(Processor route) {
                return new DueConsumer(this, route);
            }

            @Override
            public Producer createProducer() {
                throw new IllegalArgumentException("Nothing can be sent to delivery:due");
            }
        };
    }

    private final class DueConsumer extends DefaultConsumer {
        private final List<Thread> threads = new ArrayList<>();

        DueConsumer(Endpoint endpoint, Processor route) {
            super(endpoint, route);
        }

        @Override
        protected void doStart() throws Exception {
            super.doStart();
            for (String destination : scheduler.destinationNames()) {
                Thread thread = new Thread(() -> serve(destination), "delivery-" + destination);
                thread.setDaemon(true);
                threads.add(thread);
                thread.start();
            }
        }

        /** A call that hangs is not waited for: its delivery stays scheduled. */
        @Override
        protected void doStop() throws Exception {
            for (Thread thread : threads) {
                thread.join(TimeUnit.SECONDS.toMillis(1));
                thread.interrupt();
            }
            threads.clear();
            super.doStop();
        }

        private void serve(String destination) {
            try {
                while (isRunAllowed()) {
                    if (!getEndpoint().getCamelContext().isStarted()) {
                        TimeUnit.MILLISECONDS.sleep(50);
                    } else if (!attemptNext(destination)) {
                        TimeUnit.SECONDS.sleep(PAUSE_SECONDS);
                    }
                }
            } catch (InterruptedException stopped) {
                Thread.currentThread().interrupt();
            }
        }

        /** Returns false when the node itself is at fault. */
        private boolean attemptNext(String destination) throws InterruptedException {
            try {
                Optional<Delivery> due = scheduler.poll(destination);
                if (due.isPresent() && isRunAllowed()) {
                    Exchange exchange = getEndpoint().createExchange();
                    exchange.getIn().setBody(due.get());
                    getProcessor().process(exchange);
                    if (exchange.getException() != null) {
                        throw exchange.getException();
                    }
                }
                return true;
            } catch (InterruptedException stopped) {
                throw stopped;
            } catch (Exception | OutOfMemoryError failure) {
                if (isRunAllowed()) {
                    LOG.warn("Deliveries to {} wait: {}", destination, Causes.of(failure));
                }
                return false;
            }
        }
    }
}
