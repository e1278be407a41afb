package org.lesionnode.result;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Concept;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Measurement;
import org.lesionnode.lesion.MeasurementGroup;
import org.lesionnode.lesion.QualityCheck;

/** A result's totals as coded measurements. A group that has a segment in a SEG has that segment's label. */
public final class CodedTotals {
    public static final Concept VOLUME_THEN = Concept.own("VOLUME_THEN", "Volume at the prior, by the comparison");
    public static final Concept VOLUME_NOW = Concept.own("VOLUME_NOW", "Volume now, by the comparison");
    public static final Concept VOLUME_APPEARED =
            Concept.own("VOLUME_APPEARED", "Volume that appeared, by the comparison");
    public static final Concept VOLUME_GONE = Concept.own("VOLUME_GONE", "Volume that disappeared, by the comparison");

    private static final Concept COMPARED_COUNT = Concept.own("COMPARED_COUNT", "Number of lesions, by the comparison");
    private static final Concept SEGMENT_VOLUME = Concept.own("SEGMENT_VOLUME", "Volume, by the comparison");
    private static final Concept PRIOR_OWN_VOLUME =
            Concept.own("PRIOR_OWN_VOLUME", "Volume at the prior, by its own analysis");

    // Names of their own, so that no program takes them for the result's figures.
    private static final Concept NETWORKS_COUNT =
            Concept.own("NETWORKS_COUNT", "Number of lesions, by the networks alone");
    private static final Concept NETWORKS_VOLUME = Concept.own("NETWORKS_VOLUME", "Volume, by the networks alone");

    private CodedTotals() {}

    public static String labelOf(Location location) {
        return location.title() + " lesions";
    }

    public static String labelOf(ChangeSegment part) {
        return "Change: " + Words.of(part);
    }

    public static Concept conceptOf(Location location) {
        return Concept.own(location.name(), location.title());
    }

    static List<MeasurementGroup> ofLesions(Load total, List<LocationLoad> locations, Load networksAlone) {
        List<MeasurementGroup> all = new ArrayList<>();
        all.add(load("All lesions", null, "all", total.lesionCount(), total.volumeMm3()));
        locations.forEach(place -> all.add(load(
                labelOf(place.location()),
                conceptOf(place.location()),
                Words.of(place.location()),
                place.lesionCount(),
                place.volumeMm3())));
        all.add(new MeasurementGroup(
                "Networks alone",
                MeasurementGroup.Topic.LESIONS,
                Concept.BRAIN,
                null,
                List.of(
                        Measurement.count("networks_alone_lesions", NETWORKS_COUNT, networksAlone.lesionCount()),
                        Measurement.volume("networks_alone_mm3", NETWORKS_VOLUME, networksAlone.volumeMm3()))));
        return all;
    }

    static List<MeasurementGroup> ofChange(ChangeSummary change, List<ResultLesion> lesions) {
        List<MeasurementGroup> all = new ArrayList<>();
        List<Measurement> whole = new ArrayList<>(totalsOf("compared", lesions));
        whole.add(Measurement.volume(
                "prior_alone_mm3", PRIOR_OWN_VOLUME, change.prior().alone().volumeMm3()));
        all.add(compared("All compared lesions", whole));
        for (ChangeStatus status : ChangeStatus.values()) {
            all.add(compared(
                    status.title() + " lesions",
                    totalsOf(
                            Words.of(status),
                            lesions.stream()
                                    .filter(lesion -> lesion.status() == status)
                                    .toList())));
        }
        for (ChangeSegment part : ChangeSegment.values()) {
            all.add(compared(
                    labelOf(part),
                    List.of(Measurement.volume(
                            "segment_" + Words.of(part) + "_mm3",
                            SEGMENT_VOLUME,
                            lesions.stream()
                                    .mapToDouble(lesion -> volumeIn(part, lesion))
                                    .sum()))));
        }
        return all;
    }

    static List<MeasurementGroup> ofQuality(List<QualityCheck> checks) {
        List<Measurement> figures = checks.stream()
                .flatMap(check -> Stream.ofNullable(check.measurement()))
                .toList();
        return figures.isEmpty()
                ? List.of()
                : List.of(new MeasurementGroup(
                        "Image quality", MeasurementGroup.Topic.QUALITY, Concept.BRAIN, null, figures));
    }

    private static double volumeIn(ChangeSegment part, ResultLesion lesion) {
        boolean isNew = lesion.status() == ChangeStatus.NEW;
        return switch (part) {
            case NEW -> isNew ? lesion.course().appearedMm3() : 0;
            case ENLARGED -> isNew ? 0 : lesion.course().appearedMm3();
            case STABLE -> lesion.course().keptMm3();
            case GONE -> lesion.course().disappearedMm3();
        };
    }

    private static MeasurementGroup load(
            String label, @Nullable Concept modifier, String key, int count, double volumeMm3) {
        return new MeasurementGroup(
                label,
                MeasurementGroup.Topic.LESIONS,
                Concept.BRAIN,
                modifier,
                List.of(
                        Measurement.count(key + "_lesions", Concept.NUMBER_OF_LESIONS, count),
                        Measurement.volume(key + "_mm3", Concept.VOLUME, volumeMm3)));
    }

    private static MeasurementGroup compared(String label, List<Measurement> measurements) {
        return new MeasurementGroup(label, MeasurementGroup.Topic.CHANGE, Concept.BRAIN, null, measurements);
    }

    private static List<Measurement> totalsOf(String key, List<ResultLesion> lesions) {
        return List.of(
                Measurement.count(key + "_lesions", COMPARED_COUNT, lesions.size()),
                sum(
                        key + "_then_mm3",
                        VOLUME_THEN,
                        lesions,
                        lesion -> lesion.course().volumeThenMm3()),
                sum(key + "_now_mm3", VOLUME_NOW, lesions, ResultLesion::volumeMm3),
                sum(
                        key + "_appeared_mm3",
                        VOLUME_APPEARED,
                        lesions,
                        lesion -> lesion.course().appearedMm3()),
                sum(
                        key + "_disappeared_mm3",
                        VOLUME_GONE,
                        lesions,
                        lesion -> lesion.course().disappearedMm3()));
    }

    private static Measurement sum(
            String key, Concept name, List<ResultLesion> lesions, ToDoubleFunction<ResultLesion> volume) {
        return Measurement.volume(
                key, name, lesions.stream().mapToDouble(volume).sum());
    }
}
