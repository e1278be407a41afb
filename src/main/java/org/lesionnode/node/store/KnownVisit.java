package org.lesionnode.node.store;

import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.Acquisition;
import org.lesionnode.node.files.StudyId;

/**
 * A row of {@link VisitTable}.
 *
 * @param acquisition absent until its FLAIR is chosen
 * @param kept whether its record is on disk
 * @param expected whether a record of it is on its way
 * @param unusable whether it is known to give no record, so that it is not retrieved again
 * @param lastPrior the one with which it was last sent for analysis
 * @param chosenPrior by an administrator: a study's id or {@link #NO_PRIOR}; empty if the node chooses
 * @param withdrawn whether an administrator has barred it from serving as a prior
 */
public record KnownVisit(
        StudyId study,
        String uid,
        PatientKey patientKey,
        StudyDateTime dateTime,
        @Nullable Acquisition acquisition,
        boolean kept,
        boolean expected,
        boolean unusable,
        PriorLink lastPrior,
        String chosenPrior,
        boolean withdrawn) {
    public static final String NO_PRIOR = "none";

    public boolean isOfSamePatientAs(KnownVisit other) {
        return patientKey.id().equals(other.patientKey.id())
                && patientKey.conflictWith(other.patientKey).isEmpty();
    }
}
