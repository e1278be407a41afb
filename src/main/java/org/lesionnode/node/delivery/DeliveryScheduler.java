package org.lesionnode.node.delivery;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.lesionnode.node.queue.Delivery;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.DeliveryTable;

/** Gives each destination its deliveries at its own pace. The schedule is in the catalogue, and outlasts a restart. */
public final class DeliveryScheduler {
    private static final long POLL_MILLIS = 250;

    private final Catalogue catalogue;
    private final Destinations destinations;
    private final Map<String, Semaphore> news = new ConcurrentHashMap<>();

    public DeliveryScheduler(Catalogue catalogue, Destinations destinations) {
        this.catalogue = catalogue;
        this.destinations = destinations;
    }

    public void schedule(Delivery delivery) {
        catalogue.schedule().schedule(delivery.attempt());
        newsFor(delivery.destination()).release();
    }

    /** Once its dead letter is in the queue. Until then, a restart attempts it again. */
    public void unschedule(Delivery delivery) {
        catalogue.schedule().unschedule(delivery.study(), delivery.series(), delivery.destination());
    }

    /** Also those that are no longer configured, whose deliveries must end as dead letters. */
    public List<String> destinationNames() {
        return Stream.concat(
                        destinations.all().stream().map(DestinationClient::name),
                        catalogue.deliveries().allUnsent().stream().map(DeliveryTable.DeliveryRow::destination))
                .distinct()
                .toList();
    }

    /** Empty after a short wait, when nothing is due. */
    public Optional<Delivery> poll(String destination) throws InterruptedException {
        newsFor(destination).drainPermits();
        boolean retries = destinations
                .named(destination)
                .map(DestinationClient::takesRetries)
                .orElse(true);
        Optional<Delivery> due = catalogue
                .schedule()
                .next(destination, retries ? Integer.MAX_VALUE : 0)
                .map(Delivery::of);
        if (due.isEmpty()) {
            var unused = newsFor(destination).tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS);
        }
        return due;
    }

    private Semaphore newsFor(String destination) {
        return news.computeIfAbsent(destination, unused -> new Semaphore(0));
    }
}
