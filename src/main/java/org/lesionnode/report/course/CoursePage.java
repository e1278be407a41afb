package org.lesionnode.report.course;

import com.samskivert.mustache.Mustache;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.result.ChangeSummary;
import org.lesionnode.result.Load;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.result.TrendPoint;
import org.lesionnode.result.Words;

/** One HTML file with its pictures inside it. It shows the brain alone, and names no person. */
public final class CoursePage {
    private static final int MOST_CLOSE_UPS = 100;
    private static final int KEY_SLICES = 4;

    private final List<Map<String, Object>> steps = new ArrayList<>();
    private final List<Map<String, Object>> visits = new ArrayList<>();

    @Deprecated
    public void add(Step step, byte[] plotPng, byte[] projectionsPng) {
        add(Content.resultOf(step.change()), step, plotPng, projectionsPng);
    }

    /** Oldest first, each with its later visit's result. The pictures are made now, so that the images need not be kept. */
    @Internal
    public void add(Result result, Step step, byte[] plotPng, byte[] projectionsPng) {
        ChangeSummary change = result.compared().orElseThrow();
        SideBySide slices = new SideBySide(step.change(), step.earlier(), step.later());
        List<Map<String, Object>> changed = new ArrayList<>();
        for (ResultLesion lesion : result.byStatus()) {
            if (lesion.status() != ChangeStatus.STABLE) {
                changed.add(row(
                        lesion, changed.size() < MOST_CLOSE_UPS ? embedded(slices.closeUp(lesion.trackingId())) : ""));
            }
        }
        if (visits.isEmpty()) {
            visits.add(row(change.prior(), change.then(), null));
        }
        visits.add(row(change.current(), result.total(), change));
        steps.add(Map.of(
                "revision", ResultSentences.revision(change).orElse(""),
                "title", name(change.prior()) + " to " + StringUtils.uncapitalize(name(change.current())),
                "counts",
                        Stream.of(ChangeStatus.values())
                                .map(status -> Map.of(
                                        "status",
                                        status.title(),
                                        "count",
                                        change.byStatus().with(status)))
                                .toList(),
                "warnings", step.change().warnings(),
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
                                                result.with(ChangeStatus.STABLE).stream()
                                                        .map(lesion -> row(lesion, ""))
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
                            visits,
                            "keys",
                            Stream.of(ChangeSegment.values())
                                    .map(CoursePage::key)
                                    .toList(),
                            "steps",
                            steps));
        }
    }

    private static Map<String, Object> row(TrendPoint visit, Load load, @Nullable ChangeSummary change) {
        Map<String, Object> row = new HashMap<>(Map.of(
                "name",
                name(visit),
                "count",
                load.lesionCount(),
                "compared",
                Words.exactMl(load.volumeMm3()),
                "isLater",
                change != null));
        if (change != null) {
            row.putAll(Map.of(
                    "new",
                    change.byStatus().newLesions(),
                    "appeared",
                    Words.exactMl(change.appearedMm3()),
                    "disappeared",
                    Words.exactMl(change.disappearedMm3())));
        }
        return row;
    }

    private static Map<String, Object> row(ResultLesion lesion, String picture) {
        ResultLesion.LesionChange course = lesion.course();
        return Map.of(
                "id", lesion.number(),
                "tracking", lesion.trackingId().toString(),
                "merged", course.mergedIds().stream().map(TrackingId::toString).collect(Collectors.joining(", ")),
                "status", Objects.requireNonNull(lesion.status()).title(),
                "place", Words.qualifiedPlace(lesion),
                "then", Math.round(course.volumeThenMm3()),
                "now", Math.round(lesion.volumeMm3()),
                "appeared", Math.round(course.appearedMm3()),
                "disappeared", Math.round(course.disappearedMm3()),
                "picture", picture);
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

    private static String name(TrendPoint visit) {
        return "Visit " + visit.visit() + (visit.date() == null ? "" : " (" + visit.date() + ")");
    }

    private static String embedded(BufferedImage image) {
        return embedded(Raster.png(image));
    }

    private static String embedded(byte[] png) {
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(png);
    }
}
