package org.lesionnode.node.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import org.lesionnode.dicom.Examination;
import org.lesionnode.node.files.SafeNames;

/** Who was examined, as far as is needed to tell two people apart. All but the sex are digests; empty is unknown. */
public record PatientKey(String id, String issuer, String birthDate, String sex) {
    static PatientKey of(Examination.Patient patient, String siteIssuer, PatientSecret secret) {
        return new PatientKey(
                secret.keyed(digest(patient.id(), "")),
                secret.keyed(digest(patient.issuer().isEmpty() ? siteIssuer : patient.issuer(), patient.id())),
                secret.keyed(digest(patient.birthDate(), patient.id())),
                patient.sex().matches("[MFO]") ? patient.sex() : "");
    }

    static PatientKey of(ResultSet row) throws SQLException {
        return new PatientKey(
                row.getString("patient"), row.getString("issuer"), row.getString("birth_date"), row.getString("sex"));
    }

    /** What differs from another with the same ID, in words.  */
    public Optional<String> conflictWith(PatientKey other) {
        if (contradict(issuer, other.issuer)) {
            return Optional.of("issuer of that ID");
        }
        if (contradict(birthDate, other.birthDate)) {
            return Optional.of("birth date");
        }
        return contradict(sex, other.sex) ? Optional.of("sex") : Optional.empty();
    }

    private static boolean contradict(String one, String other) {
        return !one.isEmpty() && !other.isEmpty() && !one.equals(other);
    }

    private static String digest(String text, String salt) {
        return text.isEmpty() ? "" : SafeNames.digestOf(salt + "\n" + text);
    }
}
