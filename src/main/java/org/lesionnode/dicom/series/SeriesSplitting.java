package org.lesionnode.dicom.series;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.lesionnode.dicom.series.Series.SeriesFrame;

/** Divides a series into the stacks that it may hold, by its headers alone. */
final class SeriesSplitting {
    /** A series with more is a localizer or a rotating projection. */
    private static final int MOST_GEOMETRIES = 16;

    private SeriesSplitting() {}

    static List<Series> parts(Series whole) {
        List<SeriesFrame> all = whole.images();
        List<List<SeriesFrame>> parts = byGeometry(all).stream()
                .flatMap(part ->
                        by(
                                part,
                                image -> List.of(
                                        image.frame().echoTime(), image.frame().component()))
                                .stream())
                .flatMap(part -> byVariant(part, 0).stream())
                .toList();
        if (parts.size() <= 1 && parts.stream().allMatch(part -> part.size() == all.size())) {
            return List.of(whole);
        }
        return parts.stream()
                .map(part -> Series.of(
                        part, "One stack of " + part.size() + " among the series' " + whole.frameCount() + " images"))
                .toList();
    }

    /** Images without a position are left out. */
    private static List<List<SeriesFrame>> byGeometry(List<SeriesFrame> images) {
        Map<Slice, List<SeriesFrame>> groups = new LinkedHashMap<>();
        for (SeriesFrame image : images) {
            Plane plane = image.frame().plane();
            if (plane != null && groups.size() <= MOST_GEOMETRIES) {
                Slice slice = new Slice(image.instance(), image.frame(), plane);
                Slice like = groups.keySet().stream()
                        .filter(first -> Stacking.difference(first, slice).isEmpty())
                        .findFirst()
                        .orElse(slice);
                groups.computeIfAbsent(like, unused -> new ArrayList<>()).add(image);
            }
        }
        return groups.size() > MOST_GEOMETRIES ? List.of() : List.copyOf(groups.values());
    }

    /** Only while positions repeat: the passes of one 2D stack have Acquisition Numbers of their own too. */
    private static List<List<SeriesFrame>> byVariant(List<SeriesFrame> images, int variant) {
        boolean repeats = positionsOf(images) < images.size();
        if (!repeats || variant == images.get(0).frame().variants().size()) {
            return List.of(images);
        }
        List<List<SeriesFrame>> groups =
                by(images, image -> image.frame().variants().get(variant));
        long positions = positionsOf(images);
        return (groups.stream().allMatch(group -> positionsOf(group) == positions) ? groups : List.of(images))
                .stream()
                        .flatMap(group -> byVariant(group, variant + 1).stream())
                        .toList();
    }

    private static long positionsOf(List<SeriesFrame> images) {
        return images.stream().map(image -> image.frame().plane()).distinct().count();
    }

    private static List<List<SeriesFrame>> by(List<SeriesFrame> images, Function<SeriesFrame, Object> key) {
        return List.copyOf(images.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values());
    }
}
