package org.lesionnode.dicom.result;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.Internal;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Stack;

/**
 * What the results were made from.
 *
 * @param instances of the FLAIR and of the T1
 * @param titles the series in words, such as "FLAIR (series 3)"
 * @param fingerprint a digest of the instances' UIDs
 */
public record Sources(
        Stack flair, List<Instance> instances, List<String> titles, List<String> warnings, String fingerprint) {
    /** The value of Lossy Image Compression, which what is derived inherits. */
    String lossyCompression() {
        return instances.stream().anyMatch(Instance::isLossy) ? "01" : "00";
    }

    /** The FLAIR's slices, by their indices, in the order of their numbers. */
    @Internal
    public List<Integer> sliceOrder() {
        List<Integer> numbers = flair.sliceNumbers();
        return IntStream.range(0, numbers.size())
                .boxed()
                .sorted(Comparator.comparingInt(numbers::get))
                .toList();
    }

    Instance firstOfFlair() {
        return flair.slices().get(0).instance();
    }
}
