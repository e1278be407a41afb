package org.lesionnode.dicom;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.file.HeaderText;

/**
 * Who was examined and when, as a header says. What it lacks is empty. Show it, but never log it.
 *
 * @param date as YYYY-MM-DD
 * @param time as HH:MM:SS
 */
public record Examination(
        Patient patient, String studyUid, String date, String time, String accessionNumber, String description) {
    /** The birth date is YYYY-MM-DD, and the sex M, F or O. */
    public record Patient(String id, String issuer, String name, String birthDate, String sex) {
        @Override
        public String toString() {
            return "a patient";
        }
    }

    /** Throws {@link org.lesionnode.volume.UnusableInputException} when the file cannot be read. */
    public static Examination read(Path file) {
        return DicomFile.skim(file, (header, syntax) -> of(header));
    }

    /** From an instance's header, or from a match of a query. */
    public static Examination of(Attributes header) {
        Patient patient = new Patient(
                HeaderText.of(header, Tag.PatientID),
                HeaderText.of(header, Tag.IssuerOfPatientID),
                HeaderText.of(header, Tag.PatientName),
                dateOf(HeaderText.of(header, Tag.PatientBirthDate)),
                HeaderText.of(header, Tag.PatientSex).toUpperCase(Locale.ROOT));
        return new Examination(
                patient,
                HeaderText.of(header, Tag.StudyInstanceUID),
                dateOf(HeaderText.of(header, Tag.StudyDate)),
                timeOf(HeaderText.of(header, Tag.StudyTime)),
                HeaderText.of(header, Tag.AccessionNumber),
                HeaderText.of(header, Tag.StudyDescription));
    }

    /** Old equipment writes 1999.12.31, and 23:59:00 for a time (PS3.5 table 6.2-1). */
    private static String dateOf(String value) {
        try {
            return LocalDate.parse(value.replaceAll("[.-]", ""), DateTimeFormatter.BASIC_ISO_DATE)
                    .toString();
        } catch (DateTimeParseException notADate) {
            return "";
        }
    }

    private static String timeOf(String value) {
        String digits = value.replace(":", "").replaceFirst("\\..*", "");
        if (!digits.matches("([01]\\d|2[0-3])([0-5]\\d([0-6]\\d)?)?")) {
            return "";
        }
        return (digits + "0000").replaceFirst("(..)(..)(..).*", "$1:$2:$3");
    }
}
