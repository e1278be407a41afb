package org.lesionnode.dicom;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.series.Folder;
import org.lesionnode.dicom.series.Series;
import org.lesionnode.volume.UnusableInputException;

/**
 * Whose examination a folder holds, and of when.
 *
 * @param date absent if the headers give no valid one
 * @param flair absent if they show no FLAIR that the node would take
 */
public record VisitHeader(
        Examination.Patient patient,
        @Nullable LocalDate date,
        int seriesCount,
        @Nullable Acquisition flair) {
    /** Throws {@link UnusableInputException} when no file can be read as DICOM. */
    public static VisitHeader read(Path folder) {
        Folder found = Folder.read(folder);
        List<Series> series = found.series();
        Examination first = Examination.read(series.get(0).instances().get(0).file());
        return new VisitHeader(
                first.patient(),
                first.date().isEmpty() ? null : LocalDate.parse(first.date()),
                series.size(),
                flairOf(found));
    }

    private static @Nullable Acquisition flairOf(Folder folder) {
        try {
            return Acquisition.ofFlair(new Study(folder, SelectionRules.NONE).choose());
        } catch (UnusableInputException noFlair) {
            return null;
        }
    }
}
