package org.lesionnode.dicom;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Visit;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.result.Sources;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.volume.UnusableInputException;

/** The FLAIR to analyse, and the T1 and T2 that go with it, if any. */
public final class ChosenSeries {
    private final Candidate flair;
    private final @Nullable Candidate t1;
    private final @Nullable Candidate t2;
    private final List<String> studyWarnings;

    ChosenSeries(Candidate flair, @Nullable Candidate t1, @Nullable Candidate t2, List<String> studyWarnings) {
        this.flair = flair;
        this.t1 = t1;
        this.t2 = t2;
        this.studyWarnings = List.copyOf(studyWarnings);
    }

    /**
     * Reads the pixels. Each volume has x along columns, y along rows and z along the slices.
     *
     * @throws UnusableInputException when a file's pixels cannot be decoded
     */
    public Visit visit() {
        return new Visit(
                flair.stack().read(),
                t1 == null ? null : t1.stack().read(),
                t2 == null ? null : t2.stack().read(),
                t1 != null && t1.words().isUni(),
                false);
    }

    /** The files of the FLAIR, then those of the T1 and the T2. */
    public List<Path> files() {
        return instances().stream().map(Instance::file).toList();
    }

    /** A line for each chosen series, safe to log. */
    public List<String> reasons() {
        return all().map(chosen -> chosen.title() + ": " + chosen.recognition().reason())
                .toList();
    }

    /** Reasons for doubt that lie in the input. The SR shows them beside the analysis' own. */
    public List<String> warnings() {
        return Stream.concat(studyWarnings.stream(), all().flatMap(chosen -> chosen.doubts().stream()))
                .distinct()
                .toList();
    }

    /** The same for the same chosen images, whatever else the study gains: a late series need not mean new work. */
    public String fingerprint() {
        return Uids.of(instances().stream().map(Instance::uid).toList());
    }

    Sources sources() {
        return new Sources(
                flair.stack(), instances(), all().map(Candidate::title).toList(), warnings(), fingerprint());
    }

    /** The same choice, with these warnings too: those of a whole study, for a worker that has only the chosen files. */
    public ChosenSeries withWarnings(List<String> more) {
        return new ChosenSeries(
                flair,
                t1,
                t2,
                Stream.concat(studyWarnings.stream(), more.stream()).toList());
    }

    private List<Instance> instances() {
        return all().flatMap(chosen -> chosen.stack().instances().stream()).toList();
    }

    private Stream<Candidate> all() {
        return Stream.of(flair, t1, t2).flatMap(Stream::ofNullable);
    }
}
