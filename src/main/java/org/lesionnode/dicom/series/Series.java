package org.lesionnode.dicom.series;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.lesionnode.Internal;
import org.lesionnode.volume.UnusableInputException;

/** The instances that share a Series Instance UID; or a part of those, or several series that form one stack. */
public final class Series {
    /** A frame with the instance that holds it. */
    record SeriesFrame(Instance instance, Frame frame) {}

    private final List<Instance> instances;
    private final List<SeriesFrame> images;
    private final Protocol protocol;
    private final String remark;

    private Series(List<Instance> instances, List<SeriesFrame> images, String remark) {
        this.instances = instances;
        this.images = images;
        this.remark = remark;
        protocol = images.stream()
                .filter(image -> image.frame().magnitude())
                .findFirst()
                .map(image ->
                        image.instance().protocol().withEchoTime(image.frame().echoTime()))
                .orElse(instances.get(0).protocol());
    }

    static Series of(List<Instance> found) {
        // A copy has the same UID and the same place. Anonymisers can give different slices one UID.
        Set<List<?>> seen = new HashSet<>();
        List<Instance> instances = found.stream()
                .sorted(Comparator.comparing(Instance::uid))
                .filter(instance -> seen.add(List.of(instance.uid(), instance.frames())))
                .toList();
        return new Series(
                instances,
                instances.stream()
                        .flatMap(instance -> instance.frames().stream().map(frame -> new SeriesFrame(instance, frame)))
                        .toList(),
                "");
    }

    static Series of(List<SeriesFrame> images, String remark) {
        return new Series(images.stream().map(SeriesFrame::instance).distinct().toList(), images, remark);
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

    /** How it was split or joined; empty if it was neither. */
    @Internal
    public String remark() {
        return remark;
    }

    @Internal
    public boolean isPhase() {
        return !images.isEmpty()
                && images.stream().allMatch(image -> image.frame().component() == ComplexComponent.PHASE);
    }

    public int frameCount() {
        return images.size();
    }

    /** The stacks that it may hold, by orientation, matrix, echo and repeat; itself if there is only one. */
    @Internal
    public List<Series> parts() {
        return SeriesSplitting.parts(this);
    }

    /**
     * Its frames as one volume. Identical copies count once.
     *
     * @throws UnusableInputException when they form no regular stack
     */
    public Stack stack() {
        try {
            List<Slice> slices = slices();
            if (protocol.text("ImageType").contains("MOSAIC")) {
                throw new UnusableInputException("it is a mosaic, with many slices in each picture");
            }
            return Stacking.of(Duplicates.removedFrom(slices));
        } catch (UnusableInputException fault) {
            throw new UnusableInputException("Series " + number() + " is not one volume: " + fault.getMessage(), fault);
        }
    }

    /** Phase, real and imaginary frames are left out when there are magnitude frames too. */
    List<SeriesFrame> images() {
        boolean hasMagnitude = images.stream().anyMatch(image -> image.frame().magnitude());
        return images.stream()
                .filter(image -> image.frame().magnitude() == hasMagnitude)
                .toList();
    }

    List<Slice> slices() {
        return images().stream().map(Series::placed).toList();
    }

    private static Slice placed(SeriesFrame image) {
        Plane plane = image.frame().plane();
        if (plane == null) {
            throw new UnusableInputException("the file "
                    + image.instance().file().getFileName() + " has no valid position, orientation or pixel spacing");
        }
        return new Slice(image.instance(), image.frame(), plane);
    }
}
