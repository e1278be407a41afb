package org.lesionnode.node.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.SeriesVerdict;
import org.lesionnode.dicom.Study;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.volume.UnusableInputException;

/**
 * What an administrator knows a study by, and what each of its series was taken for. It is a stored format, and holds
 * text from headers: show it, but never log it.
 */
public record StudyMetadata(String date, String accessionNumber, String description, List<SeriesVerdict> series) {
    static final StudyMetadata UNKNOWN = new StudyMetadata("", "", "", List.of());

    private static final int MOST_SERIES = 200;
    private static final int MOST_FILES_TRIED = 10;
    private static final int LONGEST_TEXT = 64;

    public static StudyMetadata of(Examination examination, Study study) {
        return new StudyMetadata(
                examination.date(),
                cut(examination.accessionNumber()),
                cut(examination.description()),
                study.verdicts().stream()
                        .limit(MOST_SERIES)
                        .map(each -> new SeriesVerdict(
                                each.number(),
                                cut(each.description()),
                                each.images(),
                                each.weighting(),
                                each.chosen(),
                                each.reason()))
                        .toList());
    }

    /** From a file, or any file below a folder. Empty when there is none, or it cannot be read. */
    public static Optional<Examination> examinationIn(Path place) {
        try (Stream<Path> files = Files.walk(place)) {
            List<Path> some =
                    files.filter(Files::isRegularFile).limit(MOST_FILES_TRIED).toList();
            // An object that is no image may lack the Patient ID.
            return some.stream()
                    .map(Examination::read)
                    .filter(header -> !header.patient().id().isEmpty())
                    .findFirst()
                    .or(() -> some.stream().findFirst().map(Examination::read));
        } catch (IOException | UncheckedIOException | UnusableInputException unreadable) {
            return Optional.empty();
        }
    }

    /** Free text may name the patient, so it goes with the images. */
    public StudyMetadata withoutFreeText() {
        return new StudyMetadata(date, accessionNumber, "", List.of());
    }

    private static String cut(String text) {
        return SafeNames.oneLine(text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) : text);
    }
}
