package org.lesionnode.node;

import java.time.LocalDate;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.ResultKind;

/**
 * What a {@link Job} asks for.
 *
 * @param keepVisit whether the outcome is to carry the visit's record
 * @param studyDate as YYYY-MM-DD, or empty
 */
record Order(Set<ResultKind> kinds, boolean keepVisit, String studyDate, PriorChoice prior) {
    static final Set<ResultKind> SEG_AND_SR = Set.of(ResultKind.SEG, ResultKind.SR);

    /** A node of release 0.1.0 gives no order, and can file nothing but DICOM. */
    static final Order OF_THE_FIRST_RELEASE = new Order(SEG_AND_SR, false, "", PriorChoice.NONE);

    @Nullable
    LocalDate date() {
        return studyDate.isEmpty() ? null : LocalDate.parse(studyDate);
    }
}
