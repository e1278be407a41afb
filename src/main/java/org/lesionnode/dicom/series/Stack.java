package org.lesionnode.dicom.series;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.pixel.Pixels;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** Slices on a grid: x counts columns, y rows, and z the slices in the order of this list. */
public record Stack(Grid grid, List<Slice> slices) {
    public List<Instance> instances() {
        return slices.stream().map(Slice::instance).distinct().toList();
    }

    /** What a viewer calls each slice: its Instance Number, or else its frame's, or else its place from one. */
    public List<Integer> sliceNumbers() {
        return Stream.<Function<Slice, Integer>>of(slice -> slice.instance().number(), Slice::frameNumber)
                .map(numbering -> slices.stream().map(numbering).toList())
                .filter(numbers -> numbers.stream()
                                .filter(number -> number >= 0)
                                .distinct()
                                .count()
                        == slices.size())
                .findFirst()
                .orElseGet(() -> IntStream.rangeClosed(1, slices.size()).boxed().toList());
    }

    /** How many values occur in three slices around its middle. */
    @Internal
    public long greyLevels() {
        return IntStream.of(2, 3, 4)
                .flatMap(sixth ->
                        IntStream.of(slices.get(slices.size() * sixth / 6).storedPixels()))
                .distinct()
                .count();
    }

    /** Decodes the pixels, and applies each frame's Rescale Slope and Intercept. */
    public Volume read() {
        Volume volume = Volume.zeros(grid);
        Map<Instance, List<Integer>> levels = IntStream.range(0, slices.size())
                .boxed()
                .collect(Collectors.groupingBy(z -> slices.get(z).instance(), LinkedHashMap::new, Collectors.toList()));
        levels.forEach((instance, ofInstance) -> DicomFile.readImage(instance.file(), (header, data) -> {
            Pixels pixels = new Pixels(header, data);
            ofInstance.forEach(z -> fill(volume, z, pixels));
            return volume;
        }));
        return volume;
    }

    private void fill(Volume volume, int z, Pixels pixels) {
        Frame frame = slices.get(z).frame();
        int[] stored = pixels.frame(frame.index());
        if (!Float.isFinite((float) (Math.abs(frame.slope()) * 0xFFFF + Math.abs(frame.intercept())))) {
            throw new UnusableInputException("its Rescale Slope or Intercept is out of range");
        }
        int start = grid.index(0, 0, z);
        for (int pixel = 0; pixel < grid.stride(2); pixel++) {
            volume.values()[start + pixel] = (float) (stored[pixel] * frame.slope() + frame.intercept());
        }
    }
}
