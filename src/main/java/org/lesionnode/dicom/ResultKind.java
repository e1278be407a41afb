package org.lesionnode.dicom;

import java.util.Arrays;
import java.util.Optional;

/** The kinds of object that go back to a PACS, in the order in which to send them. Each has a series to itself. */
public enum ResultKind {
    SEG("seg"),
    CHANGE_SEG("change-seg"),
    SR("sr"),
    PDF("pdf"),
    REPORT_IMAGE("report-image"),
    OVERLAY("overlay");

    private final String key;

    ResultKind(String key) {
        this.key = key;
    }

    /** Its name in the configuration, with which its files' names begin too. */
    public String key() {
        return key;
    }

    public static Optional<ResultKind> ofKey(String key) {
        return Arrays.stream(values()).filter(kind -> kind.key.equals(key)).findFirst();
    }

    /** The kind of a file that {@link Results} wrote. A refusal is an SR. */
    public static Optional<ResultKind> ofFileName(String name) {
        return name.equals(Results.REFUSAL_FILE) ? Optional.of(SR) : ofKey(name.replaceFirst("(-\\d+)?\\.dcm$", ""));
    }
}
