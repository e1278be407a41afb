package org.lesionnode.report;

import static org.lesionnode.report.Tables.rounded;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Grading;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;

/** findings.json. It is spelt out here, not reflected from the classes, because programs rely on its keys. */
public final class FindingsJson {
    private static final int FORMAT = 1;

    private FindingsJson() {}

    public static String of(Findings findings) {
        ObjectNode root = head(
                findings.provenance(), findings.warnings(), findings.lesions().size(), findings.volumeMm3());
        ObjectNode locations = root.putObject("locations");
        for (Location location : Location.values()) {
            locations
                    .putObject(key(location))
                    .put("lesionCount", findings.in(location).size())
                    .put("volumeMm3", rounded(findings.volumeMm3(location), 3));
        }
        ArrayNode areas = root.putArray("mcDonaldAreas");
        findings.mcDonaldAreas().forEach(area -> areas.add(key(area)));
        ArrayNode uncertain = root.putArray("uncertainMcDonaldAreas");
        findings.uncertainMcDonaldAreas().forEach(area -> uncertain.add(key(area)));
        list(root.putArray("lesions"), findings.lesions());
        list(root.putArray("possibleLesions"), findings.possibleLesions());
        ArrayNode checks = root.putArray("checks");
        findings.checks()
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
                provenance,
                warnings,
                blobs.size(),
                blobs.stream().mapToDouble(Blob::volumeMm3).sum());
        list(root.putArray("lesions"), blobs, grading);
        list(root.putArray("possibleLesions"), grading.possible(), grading);
        return root.toPrettyString() + "\n";
    }

    private static void list(ArrayNode entries, List<Lesion> lesions) {
        for (Lesion lesion : lesions) {
            ObjectNode entry = measures(entries.addObject(), lesion.number(), lesion.blob(), lesion.confidence())
                    .put("location", key(lesion.location()))
                    .put("locationUncertain", lesion.locationUncertain())
                    .put("side", key(lesion.side()));
            if (lesion.cortical() != null) {
                entry.put("cortical", key(lesion.cortical()));
            }
        }
    }

    private static void list(ArrayNode entries, List<Blob> blobs, Grading grading) {
        blobs.forEach(blob -> measures(
                entries.addObject(), entries.size(), blob, grading.confidences().get(blob)));
    }

    private static ObjectNode head(Provenance provenance, List<String> warnings, int count, double volumeMm3) {
        ObjectNode root =
                JsonNodeFactory.instance.objectNode().put("format", FORMAT).put("disclaimer", Findings.DISCLAIMER);
        root.putObject("algorithm").put("name", Provenance.ALGORITHM_NAME).put("version", Provenance.ALGORITHM_VERSION);
        root.putObject("model").put("name", provenance.modelName()).put("version", provenance.modelVersion());
        root.put("fingerprint", provenance.fingerprint());
        provenance.sequences().forEach(root.putArray("sequences")::add);
        warnings.forEach(root.putArray("warnings")::add);
        return root.put("lesionCount", count).put("volumeMm3", rounded(volumeMm3, 3));
    }

    private static ObjectNode measures(ObjectNode lesion, int number, Blob blob, @Nullable Double confidence) {
        lesion.put("number", number)
                .put("voxels", blob.voxelCount())
                .put("volumeMm3", rounded(blob.volumeMm3(), 3))
                .put("longAxisMm", rounded(blob.longAxisMm(), 1));
        ArrayNode centre = lesion.putArray("centreRasMm");
        for (int axis = 0; axis < 3; axis++) {
            centre.add(rounded(blob.centre().get(axis), 1));
        }
        return confidence == null ? lesion : lesion.put("confidence", rounded(confidence, 2));
    }

    private static String key(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
