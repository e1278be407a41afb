package org.lesionnode.node;

import java.util.Optional;
import org.lesionnode.dicom.Examination;

/** Who was examined, as far as is needed to tell two people apart. All but the sex are digests; empty is unknown. */
record Person(String id, String issuer, String birthDate, String sex) {
    static Person of(Examination.Patient patient) {
        return new Person(
                digest(patient.id(), ""),
                digest(patient.issuer(), patient.id()),
                digest(patient.birthDate(), patient.id()),
                patient.sex().matches("[MFO]") ? patient.sex() : "");
    }

    /** What differs from another with the same ID, in words. An issuer that only one of them names differs. */
    Optional<String> conflictWith(Person other) {
        if (!issuer.equals(other.issuer)) {
            return Optional.of("issuer of that ID");
        }
        if (contradict(birthDate, other.birthDate)) {
            return Optional.of("birth date");
        }
        return contradict(sex, other.sex) ? Optional.of("sex") : Optional.empty();
    }

    static boolean contradict(String one, String other) {
        return !one.isEmpty() && !other.isEmpty() && !one.equals(other);
    }

    private static String digest(String text, String salt) {
        return text.isEmpty() ? "" : Names.digestOf(salt + "\n" + text);
    }
}
