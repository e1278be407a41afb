package org.lesionnode.node;

import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.Acquisition;

/**
 * A row of {@link Visits}.
 *
 * @param acquisition absent until its FLAIR is chosen
 * @param kept whether its record is on disk
 * @param expected whether a record of it is on its way
 * @param unusable whether it is known to give no record, so that it is not retrieved again
 * @param priorMoment that of the prior with which it was last sent for analysis; empty if none
 */
record KnownVisit(
        StudyId study,
        String uid,
        Person person,
        Moment moment,
        @Nullable Acquisition acquisition,
        boolean kept,
        boolean expected,
        boolean unusable,
        String priorMoment) {
    boolean isOfSamePersonAs(KnownVisit other) {
        return person.id().equals(other.person.id())
                && person.conflictWith(other.person).isEmpty();
    }
}
