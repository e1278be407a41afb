package org.lesionnode.inference;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Causes;
import org.lesionnode.Internal;
import org.lesionnode.volume.UnusableInputException;

/**
 * A pack's manifest.json. Each network yields one map of probabilities. Keys that a manifest leaves out stay out of its
 * checksum, so that a new key changes no old pack's UIDs.
 *
 * @param peakThreshold what a lesion must exceed somewhere to be kept; zero when the manifest has none
 * @param fusion of the networks' maps; absent for their mean
 * @param corticalLesions whether it looks for lesions in the cortex, which are then reported as such
 * @param caveat a warning for every result
 * @param possibleThreshold what exceeds it and is no lesion is a possible lesion; zero when the manifest has none
 * @param confidence gives each lesion one
 * @param thickSlicePeakThreshold takes the peakThreshold's place on slices over 2 mm apart; zero when there is none
 * @param misses stands beside the counts on the report
 */
public record Manifest(
        @JsonProperty(required = true) int format,
        @JsonProperty(required = true) String name,
        @JsonProperty(required = true) String version,
        @JsonProperty(required = true) Target finds,
        @JsonProperty(required = true) InputSpec input,
        @JsonProperty(required = true) double threshold,
        @JsonSetter(nulls = Nulls.SET) double peakThreshold,
        @JsonProperty(required = true) List<Network> networks,

        @JsonInclude(Include.NON_NULL) @JsonSetter(nulls = Nulls.SET) @Nullable
        Fusion fusion,

        @JsonInclude(Include.NON_DEFAULT) @JsonSetter(nulls = Nulls.SET)
        int smallestLesionVoxels,

        @JsonInclude(Include.NON_DEFAULT) @JsonSetter(nulls = Nulls.SET)
        boolean corticalLesions,

        @JsonInclude(Include.NON_NULL) @JsonSetter(nulls = Nulls.SET) @Nullable
        String caveat,

        @JsonInclude(Include.NON_DEFAULT) @JsonSetter(nulls = Nulls.SET)
        double possibleThreshold,

        @JsonInclude(Include.NON_NULL) @JsonSetter(nulls = Nulls.SET) @Nullable
        Calibration confidence,

        @JsonInclude(Include.NON_DEFAULT) @JsonSetter(nulls = Nulls.SET)
        double thickSlicePeakThreshold,

        @JsonInclude(Include.NON_NULL) @JsonSetter(nulls = Nulls.SET) @Nullable
        Misses misses) {
    static final String FILE = "manifest.json";
    private static final int FORMAT = 1;

    public enum Target {
        /** Shown the whole head. */
        @JsonProperty("brain")
        BRAIN,
        /** Shown the brain alone. */
        @JsonProperty("lesions")
        LESIONS,
        /** Shown the brain alone. Its one network yields the {@link TissueMaps}. */
        @JsonProperty("tissues")
        TISSUES,
        /** Shown patches of two visits' matched FLAIRs. It marks the lesion that one has and the other lacks. */
        @Internal
        @JsonProperty("change")
        CHANGE
    }

    public record Network(
            @JsonProperty(required = true) String file,
            @JsonProperty(required = true) String sha256) {}

    public Manifest {
        networks = List.copyOf(networks);
        if (!(threshold > 0 && threshold < 1)) {
            throw new UnusableInputException("The threshold must lie between 0 and 1");
        }
        if (smallestLesionVoxels < 0) {
            throw new UnusableInputException("The smallestLesionVoxels cannot be negative");
        }
        if (fusion == Fusion.STAPLE && networks.size() > Staple.MOST_MAPS) {
            throw new UnusableInputException("STAPLE can fuse at most " + Staple.MOST_MAPS + " networks");
        }
        if (!(peakThreshold >= 0 && peakThreshold < 1)) {
            throw new UnusableInputException("The peakThreshold must lie between 0 and 1");
        }
        if (!(thickSlicePeakThreshold >= 0 && thickSlicePeakThreshold < 1)) {
            throw new UnusableInputException("The thickSlicePeakThreshold must lie between 0 and 1");
        }
        if (!(possibleThreshold >= 0 && possibleThreshold <= threshold)) {
            throw new UnusableInputException("The possibleThreshold must lie between 0 and the threshold");
        }
        if (finds == Target.TISSUES && (networks.size() > 1 || input.tiles() != null || input.slices() != null)) {
            throw new UnusableInputException("A pack that finds tissues has one network, and neither tiles nor slices");
        }
        if (finds == Target.CHANGE && (confidence == null || !input.isPatchOfTwoVisits())) {
            throw new UnusableInputException(
                    "A pack that finds change needs a confidence, the channels flair, other-flair"
                            + " and difference, a spacingMm of 1, and neither tiles, slices nor a box");
        }
    }

    @Deprecated
    public Manifest(
            int format,
            String name,
            String version,
            Target finds,
            InputSpec input,
            double threshold,
            double peakThreshold,
            List<Network> networks,
            @Nullable Fusion fusion,
            int smallestLesionVoxels,
            boolean corticalLesions,
            @Nullable String caveat) {
        this(
                format,
                name,
                version,
                finds,
                input,
                threshold,
                peakThreshold,
                networks,
                fusion,
                smallestLesionVoxels,
                corticalLesions,
                caveat,
                0,
                null,
                0,
                null);
    }

    @Deprecated
    public Manifest(
            int format,
            String name,
            String version,
            Target finds,
            InputSpec input,
            double threshold,
            double peakThreshold,
            List<Network> networks) {
        this(format, name, version, finds, input, threshold, peakThreshold, networks, null, 0, false, null);
    }

    public static Manifest read(Path pack) {
        Path file = pack.resolve(FILE);
        if (!Files.isRegularFile(file)) {
            throw new UnusableInputException(pack + " is not a model pack: it has no " + FILE);
        }
        try {
            ObjectMapper json = JsonMapper.builder()
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
                    .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                    .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
                    .build();
            JsonNode tree = json.readTree(file.toFile());
            if (tree.path("format").asInt() != FORMAT) {
                throw new UnusableInputException("%s has format '%s'; this release reads format %d"
                        .formatted(file, tree.path("format").asText(), FORMAT));
            }
            return json.treeToValue(tree, Manifest.class);
        } catch (JacksonException failure) {
            throw new UnusableInputException(file + " is broken" + placeOf(failure) + ": " + causeOf(failure), failure);
        } catch (IOException failure) {
            throw new UnusableInputException(file + " cannot be read: " + Causes.of(failure), failure);
        }
    }

    private static String placeOf(JacksonException failure) {
        if (failure instanceof JsonMappingException mapping
                && !mapping.getPath().isEmpty()) {
            return mapping.getPath().stream()
                    .map(step -> step.getFieldName() == null ? "" + step.getIndex() : step.getFieldName())
                    .collect(Collectors.joining(".", " at ", ""));
        }
        JsonLocation location = failure.getLocation();
        return location == null || location.getLineNr() < 1 ? "" : " at line " + location.getLineNr();
    }

    private static String causeOf(JacksonException failure) {
        if (failure.getCause() instanceof UnusableInputException refusal) {
            return String.valueOf(refusal.getMessage());
        }
        if (failure instanceof UnrecognizedPropertyException unknown) {
            return "there is no such key; the keys are " + unknown.getKnownPropertyIds();
        }
        String message = failure.getOriginalMessage();
        return message.startsWith("Missing required") ? "the key is missing" : message;
    }
}
