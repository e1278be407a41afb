package org.lesionnode.report;

import static org.lesionnode.report.Tables.rounded;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Grading;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.report.content.Content;
import org.lesionnode.result.Inputs;
import org.lesionnode.result.LesionOutline;
import org.lesionnode.result.Load;
import org.lesionnode.result.LocationLoad;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.result.Words;

/** findings.json. It is spelt out here, not reflected from the classes, because programs rely on its keys. */
public final class FindingsJson {
    private static final int FORMAT = 1;

    private FindingsJson() {}

    @Deprecated
    public static String of(Findings findings) {
        return of(Content.resultOf(findings));
    }

    @Internal
    public static String of(Result result) {
        ObjectNode root = head(result.inputs().model(), result.warnings(), result.total());
        ObjectNode locations = root.putObject("locations");
        ArrayNode areas = root.putArray("mcDonaldAreas");
        ArrayNode uncertain = root.putArray("uncertainMcDonaldAreas");
        Words.lowConfidenceAreas(result).forEach(root.putArray("lowConfidenceMcDonaldAreas")::add);
        for (LocationLoad place : result.locations()) {
            String key = Words.of(place.location());
            locations
                    .putObject(key)
                    .put("lesionCount", place.lesionCount())
                    .put("volumeMm3", rounded(place.volumeMm3(), 3));
            if (place.mcDonald().counts()) {
                areas.add(key);
            }
            if (place.mcDonald() == LocationLoad.Involvement.UNCERTAIN) {
                uncertain.add(key);
            }
        }
        list(root.putArray("lesions"), result.present());
        list(root.putArray("possibleLesions"), result.possibleLesions());
        ArrayNode checks = root.putArray("checks");
        result.checks()
                .forEach(check -> checks.addObject()
                        .put("name", check.name())
                        .put("passed", check.passed())
                        .put("verdict", check.verdict()));
        return root.toPrettyString() + "\n";
    }

    /** The same without locations, sides and McDonald areas. */
    public static String unlocated(List<Blob> blobs, Provenance provenance, List<String> warnings) {
        return unlocated(blobs, Grading.NONE, provenance, warnings);
    }

    public static String unlocated(List<Blob> blobs, Grading grading, Provenance provenance, List<String> warnings) {
        ObjectNode root = head(
                Inputs.ModelUsed.of(provenance),
                warnings,
                new Load(
                        blobs.size(),
                        blobs.stream().mapToDouble(Blob::volumeMm3).sum()));
        list(root.putArray("lesions"), blobs, grading);
        list(root.putArray("possibleLesions"), grading.possible(), grading);
        return root.toPrettyString() + "\n";
    }

    private static void list(ArrayNode entries, List<ResultLesion> lesions) {
        for (ResultLesion lesion : lesions) {
            ObjectNode entry =
                    entries.addObject().put("number", lesion.number()).put("voxels", lesion.voxels());
            measures(entry, lesion.volumeMm3(), lesion.longAxisMm(), lesion.centreRasMm(), lesion.confidence())
                    .put("location", Words.of(lesion.location()))
                    .put("locationUncertain", lesion.locationUncertain())
                    .put("side", Words.of(lesion.side()));
            if (lesion.cortical() != null) {
                entry.put("cortical", Words.of(lesion.cortical()));
            }
        }
    }

    private static void list(ArrayNode entries, List<Blob> blobs, Grading grading) {
        for (Blob blob : blobs) {
            ObjectNode entry = entries.addObject().put("number", entries.size()).put("voxels", blob.voxelCount());
            measures(
                    entry,
                    blob.volumeMm3(),
                    blob.longAxisMm(),
                    LesionOutline.centreOf(blob),
                    grading.confidences().get(blob));
        }
    }

    private static ObjectNode head(Inputs.ModelUsed model, List<String> warnings, Load total) {
        ObjectNode root =
                JsonNodeFactory.instance.objectNode().put("format", FORMAT).put("disclaimer", Findings.DISCLAIMER);
        root.putObject("algorithm").put("name", Provenance.ALGORITHM_NAME).put("version", Provenance.ALGORITHM_VERSION);
        root.putObject("model").put("name", model.name()).put("version", model.version());
        root.put("fingerprint", model.fingerprint());
        model.sequences().forEach(root.putArray("sequences")::add);
        warnings.forEach(root.putArray("warnings")::add);
        return root.put("lesionCount", total.lesionCount()).put("volumeMm3", rounded(total.volumeMm3(), 3));
    }

    private static ObjectNode measures(
            ObjectNode lesion,
            double volumeMm3,
            double longAxisMm,
            List<Double> centreMm,
            @Nullable Double confidence) {
        lesion.put("volumeMm3", rounded(volumeMm3, 3)).put("longAxisMm", rounded(longAxisMm, 1));
        ArrayNode centre = lesion.putArray("centreRasMm");
        centreMm.forEach(place -> centre.add(rounded(place, 1)));
        return confidence == null ? lesion : lesion.put("confidence", rounded(confidence, 2));
    }
}
