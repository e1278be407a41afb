package org.lesionnode.dicom.series;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lesionnode.volume.UnusableInputException;

/** The instances that share a Series Instance UID. */
public final class Series {
    private final List<Instance> instances;
    private final Protocol protocol;

    Series(List<Instance> found) {
        // A copy has the same UID and the same place. Anonymisers can give different slices one UID.
        Set<List<?>> seen = new HashSet<>();
        instances = found.stream()
                .sorted(Comparator.comparing(Instance::uid))
                .filter(instance -> seen.add(List.of(instance.uid(), instance.frames())))
                .toList();
        protocol = instances.stream()
                .filter(instance -> instance.frames().stream().anyMatch(Frame::magnitude))
                .findFirst()
                .orElse(instances.get(0))
                .protocol();
    }

    public List<Instance> instances() {
        return instances;
    }

    public String uid() {
        return instances.get(0).seriesUid();
    }

    public Protocol protocol() {
        return protocol;
    }

    /** Zero when it has none. */
    public int number() {
        return (int) protocol.number("SeriesNumber");
    }

    /** How messages name it. Descriptions are free text and can hold a patient's name, so they are left out. */
    public String name() {
        return "series " + number();
    }

    public int frameCount() {
        return instances.stream().mapToInt(instance -> instance.frames().size()).sum();
    }

    /**
     * Its frames as one volume. Phase, real and imaginary frames are left out when there are magnitude frames too.
     *
     * @throws UnusableInputException when they form no regular stack
     */
    public Stack stack() {
        boolean hasMagnitude = instances.stream()
                .flatMap(instance -> instance.frames().stream())
                .anyMatch(Frame::magnitude);
        try {
            List<Slice> slices = new ArrayList<>();
            for (Instance instance : instances) {
                instance.frames().stream()
                        .filter(frame -> frame.magnitude() == hasMagnitude)
                        .forEach(frame -> slices.add(placed(instance, frame)));
            }
            if (protocol.text("ImageType").contains("MOSAIC")) {
                throw new UnusableInputException("it is a mosaic, with many slices in each picture");
            }
            return Stacking.of(slices);
        } catch (UnusableInputException fault) {
            throw new UnusableInputException("Series " + number() + " is not one volume: " + fault.getMessage(), fault);
        }
    }

    private static Slice placed(Instance instance, Frame frame) {
        Plane plane = frame.plane();
        if (plane == null) {
            throw new UnusableInputException("the file " + instance.file().getFileName()
                    + " has no valid position, orientation or pixel spacing");
        }
        return new Slice(instance, frame, plane);
    }
}
