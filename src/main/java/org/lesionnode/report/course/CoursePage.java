package org.lesionnode.report.course;

import com.samskivert.mustache.Mustache;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.content.Sentences;
import org.lesionnode.report.picture.Palette;

/** One HTML file with its pictures inside it. It shows the brain alone, and names no person. */
public final class CoursePage {
    private static final int MOST_CLOSE_UPS = 100;
    private static final int KEY_SLICES = 4;

    private final List<Map<String, Object>> steps = new ArrayList<>();
    private List<VisitTotals> history = List.of();

    /** Oldest first. The pictures are made now, so that the step's images need not be kept. */
    public void add(Step step, byte[] plotPng, byte[] projectionsPng) {
        Change change = step.change();
        SideBySide slices = new SideBySide(change, step.earlier(), step.later());
        List<Map<String, Object>> changed = new ArrayList<>();
        for (TrackedLesion lesion : change.lesions()) {
            if (lesion.status() != ChangeStatus.STABLE) {
                changed.add(
                        row(lesion, change, changed.size() < MOST_CLOSE_UPS ? embedded(slices.closeUp(lesion)) : ""));
            }
        }
        history = change.history();
        steps.add(Map.of(
                "title", name(change.prior()) + " to " + Sentences.lowerCase(name(change.current())),
                "counts",
                        Stream.of(ChangeStatus.values())
                                .map(status -> Map.of(
                                        "status",
                                        status.title(),
                                        "count",
                                        change.with(status).size()))
                                .toList(),
                "warnings", change.warnings(),
                "alpha", change.alpha(),
                "plot", embedded(plotPng),
                "projections", embedded(projectionsPng),
                "slices",
                        slices.keySlices(KEY_SLICES).stream()
                                .map(CoursePage::embedded)
                                .toList(),
                "tables",
                        Stream.of(
                                        table("Lesions that have changed", true, changed),
                                        table(
                                                "Stable lesions",
                                                false,
                                                change.with(ChangeStatus.STABLE).stream()
                                                        .map(lesion -> row(lesion, change, ""))
                                                        .toList()))
                                .flatMap(List::stream)
                                .toList()));
    }

    /** The warnings are those that concern single visits, or the input. */
    public String html(Provenance provenance, List<String> warnings) throws IOException {
        try (InputStream template = Objects.requireNonNull(CoursePage.class.getResourceAsStream("course.html"))) {
            return Mustache.compiler()
                    .emptyStringIsFalse(true)
                    .compile(new String(template.readAllBytes(), StandardCharsets.UTF_8))
                    .execute(Map.of(
                            "disclaimer",
                            Findings.DISCLAIMER,
                            "product",
                            Provenance.ALGORITHM_NAME + " " + Provenance.ALGORITHM_VERSION,
                            "model",
                            provenance.modelName() + ", version " + provenance.modelVersion(),
                            "smallest",
                            Math.round(Change.SMALLEST_MM3),
                            "warnings",
                            warnings,
                            "visits",
                            history.stream().map(this::row).toList(),
                            "keys",
                            Stream.of(ChangeSegment.values())
                                    .map(CoursePage::key)
                                    .toList(),
                            "steps",
                            steps));
        }
    }

    private Map<String, Object> row(VisitTotals visit) {
        return Map.of(
                "name", name(visit),
                "count", visit.comparedCount(),
                "compared", Sentences.millilitres(visit.comparedVolumeMm3()),
                "isLater", history.indexOf(visit) > 0,
                "new", visit.newCount(),
                "appeared", Sentences.millilitres(visit.appearedMm3()),
                "disappeared", Sentences.millilitres(visit.disappearedMm3()));
    }

    private static Map<String, Object> row(TrackedLesion lesion, Change change, String picture) {
        return Map.of(
                "id",
                Objects.toString(change.numbers().get(lesion.id()), ""),
                "tracking",
                lesion.id().toString(),
                "merged",
                lesion.mergedIds().stream().map(TrackingId::toString).collect(Collectors.joining(", ")),
                "status",
                lesion.status().title(),
                "place",
                Sentences.place(lesion.location(), lesion.side(), lesion.locationUncertain()),
                "then",
                Math.round(lesion.volumeThenMm3()),
                "now",
                Math.round(lesion.volumeNowMm3()),
                "appeared",
                Math.round(lesion.appearedMm3()),
                "disappeared",
                Math.round(lesion.disappearedMm3()),
                "picture",
                picture);
    }

    private static List<Map<String, Object>> table(String caption, boolean open, List<Map<String, Object>> rows) {
        return rows.isEmpty() ? List.of() : List.of(Map.of("caption", caption, "open", open, "rows", rows));
    }

    private static Map<String, String> key(ChangeSegment segment) {
        return Map.of(
                "name",
                segment.title(),
                "colour",
                "#%06x".formatted(Palette.of(segment).getRGB() & 0xFFFFFF));
    }

    private static String name(VisitTotals visit) {
        return "Visit " + visit.visit().key()
                + (visit.visit().date() == null ? "" : " (" + visit.visit().date() + ")");
    }

    private static String embedded(BufferedImage image) {
        return embedded(Raster.png(image));
    }

    private static String embedded(byte[] png) {
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(png);
    }
}
