package org.lesionnode.dicom;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.dicom.series.Protocol;
import org.lesionnode.report.content.Subject;

/** Puts a header's patient, study and scanner as a reader writes them. */
final class Subjects {
    /** No valid value is longer (PS3.5 table 6.2-1), and an invalid one must not crowd out the findings. */
    private static final int LONGEST_VALUE = 64;

    private static final int NAME_GROUPS = 3;

    private Subjects() {}

    static Subject of(Examination study, Protocol flair) {
        Examination.Patient patient = study.patient();
        double tesla = flair.number("MagneticFieldStrength");
        // Old scanners give gauss.
        String field = tesla > 0 ? String.format(Locale.ROOT, "%.1f T", tesla > 100 ? tesla / 10_000 : tesla) : "";
        return new Subject(
                joined(
                        " · ",
                        Arrays.stream(patient.name().split("=", NAME_GROUPS)).map(Subjects::name)),
                bounded(patient.id()),
                patient.birthDate(),
                bounded(patient.sex()),
                study.date(),
                bounded(study.accessionNumber()),
                joined(
                        " ",
                        Stream.of(flair.text("Manufacturer"), flair.text("ManufacturerModelName"), field)
                                .map(Subjects::bounded)));
    }

    /** From family^given^middle^prefix^suffix, in one script. */
    private static String name(String group) {
        String[] parts = (bounded(group) + "^^^^").split("\\^", 5);
        String given = joined(" ", Stream.of(parts[3], parts[1], parts[2]));
        return joined(", ", Stream.of(parts[0], given, parts[4].replace('^', ' ')));
    }

    private static String joined(String between, Stream<String> parts) {
        return parts.map(String::strip).filter(part -> !part.isEmpty()).collect(Collectors.joining(between));
    }

    private static String bounded(String value) {
        return value.codePointCount(0, value.length()) <= LONGEST_VALUE
                ? value
                : value.substring(0, value.offsetByCodePoints(0, LONGEST_VALUE)) + "…";
    }
}
