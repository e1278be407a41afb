package org.lesionnode.node;

import java.util.Comparator;
import org.lesionnode.dicom.Examination;

/** A study's date, as YYYY-MM-DD, and time. Either may be empty. */
record Moment(String date, String time) {
    static final Comparator<Moment> LATEST_FIRST =
            Comparator.comparing(Moment::toString).reversed();

    static Moment of(Examination examination) {
        return new Moment(examination.date(), examination.time());
    }

    /** False whenever the order is not certain. */
    boolean isBefore(Moment other) {
        if (date.isEmpty() || other.date.isEmpty()) {
            return false;
        }
        return date.equals(other.date)
                ? !time.isEmpty() && time.compareTo(other.time) < 0
                : date.compareTo(other.date) < 0;
    }

    @Override
    public String toString() {
        return date + " " + time;
    }
}
