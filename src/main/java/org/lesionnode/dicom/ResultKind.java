package org.lesionnode.dicom;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.aoju.bus.image.Tag;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.result.ResultHeader;
import org.lesionnode.dicom.result.SeriesNumbers;

/** The kinds of object that go back to a PACS, in the order in which to send them. Each has a series to itself. */
public enum ResultKind {
    SEG("seg", SeriesNumbers.SEG),
    CHANGE_SEG("change-seg", SeriesNumbers.CHANGE_SEG),
    SR("sr", SeriesNumbers.SR),
    PDF("pdf", SeriesNumbers.PDF),
    REPORT_IMAGE("report-image", SeriesNumbers.REPORT_IMAGE),
    OVERLAY("overlay", SeriesNumbers.OVERLAY),
    REGISTERED_PRIOR("registered-prior", SeriesNumbers.REGISTERED_PRIOR),
    SUBTRACTION("subtraction", SeriesNumbers.SUBTRACTION);

    private final String key;
    private final int seriesNumber;

    ResultKind(String key, int seriesNumber) {
        this.seriesNumber = seriesNumber;
        this.key = key;
    }

    /** Its name in the configuration, with which its files' names begin too. */
    public String key() {
        return key;
    }

    public static Optional<ResultKind> ofKey(String key) {
        return Arrays.stream(values()).filter(kind -> kind.key.equals(key)).findFirst();
    }

    /** The kind of a result under any name, by its header. */
    public static Optional<ResultKind> ofObject(Path file) {
        int series = DicomFile.skim(
                file, (header, syntax) -> ResultHeader.isOurs(header) ? header.getInt(Tag.SeriesNumber, 0) : 0);
        return series == SeriesNumbers.REFUSAL
                ? Optional.of(SR)
                : Arrays.stream(values())
                        .filter(kind -> kind.seriesNumber == series)
                        .findFirst();
    }

    /** The number counts a series' images from one. A report's first page has none in its name. */
    public String fileName(int number) {
        boolean sliced = this == OVERLAY || this == REGISTERED_PRIOR || this == SUBTRACTION;
        return sliced || (this == REPORT_IMAGE && number > 1)
                ? String.format(Locale.ROOT, "%s-%04d.dcm", key, number)
                : key + ".dcm";
    }

    /** The kind of a file that {@link Results} wrote. A refusal is an SR. */
    public static Optional<ResultKind> ofFileName(String name) {
        return name.equals(Results.REFUSAL_FILE) ? Optional.of(SR) : ofKey(name.replaceFirst("(-\\d+)?\\.dcm$", ""));
    }
}
