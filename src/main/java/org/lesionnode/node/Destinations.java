package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.lesionnode.dicom.net.SendException;

/** Calls the destinations, and remembers how each call ended. */
final class Destinations {
    /** How much longer than a failed call took its destination is left alone. */
    private static final int REST_FACTOR = 4;

    /** @param fault empty when the call succeeded */
    record Contact(Instant time, String fault) {}

    private record Rest(Instant until, SendException cause) {}

    private final List<Destination> all;
    private final Metrics metrics;
    private final Map<String, Contact> contacts = new ConcurrentHashMap<>();
    private final Map<String, Rest> rests = new ConcurrentHashMap<>();

    Destinations(List<Destination> all, Metrics metrics) {
        this.all = all;
        this.metrics = metrics;
        all.forEach(each -> metrics.watch(each.name(), () -> faultOf(each).isEmpty()));
    }

    List<Destination> all() {
        return all;
    }

    Optional<Destination> named(String name) {
        return all.stream().filter(each -> each.name().equals(name)).findFirst();
    }

    Optional<Contact> lastContact(Destination destination) {
        return Optional.ofNullable(contacts.get(destination.name()));
    }

    Optional<String> faultOf(Destination destination) {
        return lastContact(destination).map(Contact::fault).filter(fault -> !fault.isEmpty());
    }

    /** Deliveries go one at a time, so a destination that hangs is given only a share of the time of the others. */
    void store(String name, List<Path> files) throws IOException {
        Destination destination =
                named(name).orElseThrow(() -> new IOException("The destination " + name + " is not configured"));
        Instant start = Instant.now();
        Rest rest = rests.get(name);
        if (rest != null && start.isBefore(rest.until())) {
            throw rest.cause();
        }
        boolean confirmed = false;
        try {
            destination.archive().store(files);
            confirmed = true;
            note(destination, "");
        } catch (SendException failure) {
            note(destination, String.valueOf(failure.getMessage()));
            Duration took = Duration.between(start, Instant.now());
            if (all.size() > 1 && !failure.isPermanent() && took.toSeconds() > 0) {
                rests.put(name, new Rest(Instant.now().plus(took.multipliedBy(REST_FACTOR)), failure));
            }
            throw failure;
        } finally {
            metrics.attempt(confirmed, Duration.between(start, Instant.now()));
        }
    }

    /** A C-ECHO, or its like for DICOMweb. */
    Contact test(Destination destination) {
        try {
            destination.archive().echo();
            rests.remove(destination.name());
            return note(destination, "");
        } catch (IOException failure) {
            return note(destination, String.valueOf(failure.getMessage()));
        }
    }

    private Contact note(Destination destination, String fault) {
        Contact contact = new Contact(Instant.now(), fault);
        contacts.put(destination.name(), contact);
        return contact;
    }
}
