package org.lesionnode.node.store;

import java.util.Comparator;
import org.lesionnode.dicom.Examination;

/** A study's date, as YYYY-MM-DD, and time. Either may be empty. */
public record StudyDateTime(String date, String time) {
    public static final Comparator<StudyDateTime> LATEST_FIRST =
            Comparator.comparing(StudyDateTime::sortKey).reversed();

    public static StudyDateTime of(Examination examination) {
        return new StudyDateTime(examination.date(), examination.time());
    }

    /** False whenever the order is not certain. */
    public boolean isBefore(StudyDateTime other) {
        if (date.isEmpty() || other.date.isEmpty()) {
            return false;
        }
        return date.equals(other.date)
                ? !time.isEmpty() && time.compareTo(other.time) < 0
                : date.compareTo(other.date) < 0;
    }

    /** It is stored, in the catalogue and in jobs. */
    public String sortKey() {
        return date + " " + time;
    }
}
