package org.lesionnode.dicom.result;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Fingerprint;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Prior;
import org.lesionnode.result.Inputs;
import org.lesionnode.result.OutlinedResult;

/**
 * What the results were made from.
 *
 * @param instances of the FLAIR and of the T1
 * @param titles the series in words, such as "FLAIR (series 3)"
 * @param fingerprint a digest of the instances' UIDs
 */
public record Sources(
        Stack flair, List<Instance> instances, List<String> titles, List<String> warnings, String fingerprint) {
    @Internal
    public Inputs.InputImages images(
            @Nullable String studyDate, List<Inputs.InputSeries> series, @Nullable Integer ageYears) {
        return new Inputs.InputImages(
                firstOfFlair().studyUid(),
                studyDate,
                series,
                new Fingerprint()
                        .add(fingerprint)
                        .add(ResultHeader.fingerprintOf(firstOfFlair()))
                        .hex(),
                ageYears);
    }

    /** The same outlines on the same FLAIR keep their tracking UIDs, whatever else a new version changes. */
    @Internal
    public String visitKey(Findings findings) {
        Fingerprint all = new Fingerprint()
                .add(flair.instances().stream().map(Instance::uid).toList());
        findings.lesions()
                .forEach(lesion -> all.add(lesion.number()).add(lesion.blob().voxels()));
        return Uids.of("visit", all.hex());
    }

    /** A FLAIR that was joined from several series is named by its first. */
    @Internal
    public SeriesReference flairReference() {
        Instance first = firstOfFlair();
        return new SeriesReference(
                first.seriesUid(),
                first.classUid(),
                flair.instances().stream()
                        .filter(each -> each.seriesUid().equals(first.seriesUid()))
                        .map(Instance::uid)
                        .toList());
    }

    /** For the released classes that take a {@link Content}. */
    OutlinedResult resultOf(Content content) {
        return content.outlined(
                images(null, Inputs.InputImages.titled(titles).series(), null), visitKey(content.findings()));
    }

    OutlinedResult resultOf(Findings findings) {
        return resultOf(new Content(findings, titles, List.of(), warnings, Prior.NONE));
    }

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
