package org.lesionnode.dicom;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.result.MeasurementReport;
import org.lesionnode.dicom.result.RefusalReport;
import org.lesionnode.dicom.result.Segmentation;
import org.lesionnode.dicom.result.Sources;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.content.Prior;
import org.lesionnode.volume.Volume;

/** Writes the objects that go back to the PACS. They join the source study, and their UIDs follow from their input. */
public final class Results {
    /** Whether a SEG has frames for the slices on which a segment has no voxel. Some viewers need them. */
    public enum EmptyFrames {
        KEEP,
        OMIT
    }

    static final String REFUSAL_FILE = "refusal.dcm";

    private final ChosenSeries chosen;
    private final Findings findings;
    private final EmptyFrames emptyFrames;

    private Results(ChosenSeries chosen, Findings findings, EmptyFrames emptyFrames) {
        this.chosen = chosen;
        this.findings = findings;
        this.emptyFrames = emptyFrames;
    }

    /** @param flair the chosen FLAIR's pixels, as {@link ChosenSeries#visit} read them */
    public static Results of(ChosenSeries chosen, Volume flair, Findings findings, Prior prior, EmptyFrames emptyFrames) {
        return new Results(chosen, findings, emptyFrames);
    }

    /** The key to label this visit with, so that its lesions keep the tracking UIDs that its own SR gives them. */
    public static String visitKey(ChosenSeries chosen, Findings findings) {
        return new Segmentation(chosen.sources(), findings, true).uid();
    }

    public List<ResultFile> write(Set<ResultKind> wanted, Path folder) throws IOException {
        return write(chosen, findings, folder, emptyFrames).stream()
                .map(file -> new ResultFile(ResultKind.ofFileName(file.getFileName().toString()).orElseThrow(), file))
                .filter(result -> wanted.contains(result.kind()))
                .toList();
    }

    public List<Path> writePreviews(Path folder) throws IOException {
        return List.of();
    }

    public static List<Path> write(ChosenSeries chosen, Findings findings, Path folder) throws IOException {
        return write(chosen, findings, folder, EmptyFrames.KEEP);
    }

    /**
     * Writes {@code seg.dcm}, unless there is no lesion, and {@code sr.dcm}.
     *
     * @return the files, in the order in which to send them
     */
    public static List<Path> write(ChosenSeries chosen, Findings findings, Path folder, EmptyFrames emptyFrames)
            throws IOException {
        Sources sources = chosen.sources();
        if (!findings.grid().coincidesWith(sources.flair().grid())) {
            throw new IllegalArgumentException("The findings do not lie on the chosen FLAIR's grid");
        }
        Segmentation segmentation = new Segmentation(sources, findings, emptyFrames == EmptyFrames.KEEP);
        List<Path> files = new ArrayList<>();
        if (!findings.lesions().isEmpty()) {
            files.add(DicomFile.write(segmentation.dataSet(), folder.resolve("seg.dcm")));
        }
        files.add(DicomFile.write(
                new MeasurementReport(sources, findings, segmentation).dataSet(), folder.resolve("sr.dcm")));
        return List.copyOf(files);
    }

    /** Writes {@code refusal.dcm}, a short SR that says why the study was not analysed. */
    public static Path writeRefusal(Study study, String reason, Path folder) throws IOException {
        return DicomFile.write(RefusalReport.of(study.representative(), reason), folder.resolve(REFUSAL_FILE));
    }
}
