package org.lesionnode.result;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.lesion.Concept;
import org.lesionnode.lesion.Measurement;
import org.lesionnode.lesion.MeasurementGroup;
import org.lesionnode.lesion.review.LesionSite;

/** How counts, volumes and places are written in every output. */
public final class Words {
    private static final String UNCERTAIN = " (uncertain)";

    private Words() {}

    public static String of(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    public static String counted(int count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** Such as "a, b and c". */
    public static String listed(List<String> parts) {
        int last = parts.size() - 1;
        return last == 0 ? parts.get(0) : String.join(", ", parts.subList(0, last)) + " and " + parts.get(last);
    }

    /** For tables, to the cubic millimetre. */
    public static String exactMl(double volumeMm3) {
        return String.format(Locale.ROOT, "%.3f ml", volumeMm3 / 1000);
    }

    /** With no more digits than a reader can use, and without the unit. */
    public static String inMl(double volumeMm3) {
        // Rounded to the cubic millimetre first, as the API and the tables give it.
        long whole = Math.round(volumeMm3);
        return String.format(Locale.ROOT, whole > 0 && whole < 100 ? "%.3f" : "%.2f", whole / 1000.0);
    }

    public static String ml(double volumeMm3) {
        return inMl(volumeMm3) + " ml";
    }

    /** Such as "Periventricular, left". */
    public static String place(ResultLesion lesion) {
        return lesion.location().title() + ", " + of(lesion.side());
    }

    /** Such as "Periventricular, left (uncertain)". */
    public static String qualifiedPlace(LesionSite site) {
        return site.location().title() + ", " + of(site.side()) + (site.uncertain() ? UNCERTAIN : "");
    }

    public static String qualifiedPlace(ResultLesion lesion) {
        return place(lesion) + (lesion.locationUncertain() ? UNCERTAIN : "");
    }

    /** Such as "periventricular" and "juxtacortical (uncertain)". */
    public static List<String> mcDonaldAreas(Result result) {
        return result.mcDonaldAreas().stream()
                .map(area ->
                        of(area.location()) + (area.mcDonald() == LocationLoad.Involvement.UNCERTAIN ? UNCERTAIN : ""))
                .toList();
    }

    /** Those that are named, but do not count. */
    public static List<String> lowConfidenceAreas(Result result) {
        return result.areasThatAre(LocationLoad.Involvement.LOW_CONFIDENCE).stream()
                .map(area -> of(area.location()))
                .toList();
    }

    /** In its change if it has changed, or else in the lesion. Absent if it was not graded. */
    public static Optional<String> confidence(ResultLesion lesion) {
        Double ofChange = lesion.change() == null ? null : lesion.course().confidence();
        if (lesion.accepted()) {
            return Optional.of("Accepted by a reader");
        }
        return ofChange != null
                ? Optional.of("Change confidence " + percent(ofChange))
                : Optional.ofNullable(lesion.confidence()).map(share -> "Lesion confidence " + percent(share));
    }

    /** Such as "85 %". No calibration bears out certainty. */
    public static String percent(double confidence) {
        return Math.min(99, Math.round(100 * confidence)) + " %";
    }

    /** Such as "Thalamus: volume 14200 mm3". */
    public static String of(MeasurementGroup group, Measurement measurement) {
        String value = BigDecimal.valueOf(measurement.value())
                .setScale(1, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
        return "%s: %s %s%s"
                .formatted(
                        group.label(),
                        StringUtils.uncapitalize(measurement.name().meaning()),
                        value,
                        measurement.unit().equals(Concept.NO_UNITS)
                                ? ""
                                : " " + measurement.unit().value());
    }

    /** "corrected" or "reviewed", for a signed result. */
    public static Optional<String> signedAs(Result result) {
        ReaderChanges changes = result.readerChanges();
        return Optional.ofNullable(result.signature())
                .map(unused -> changes != null && changes.corrected() ? "corrected" : "reviewed");
    }
}
