package org.lesionnode.dicom.series;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.ElementDictionary;
import org.apache.commons.lang3.math.NumberUtils;

/** How a series was acquired, under the keywords of classic MR images. Enhanced MR is translated to them. */
public record Protocol(Map<String, String> values) {
    public static final List<String> KEYWORDS = List.of(
            "Modality",
            "Manufacturer",
            "ManufacturerModelName",
            "StationName",
            "MagneticFieldStrength",
            "SeriesNumber",
            "SeriesDescription",
            "ProtocolName",
            "SequenceName",
            "ScanningSequence",
            "SequenceVariant",
            "ScanOptions",
            "MRAcquisitionType",
            "ImageType",
            "RepetitionTime",
            "EchoTime",
            "InversionTime",
            "FlipAngle",
            "SliceThickness",
            "ContrastBolusAgent",
            "BodyPartExamined");

    private static final Map<String, Integer> TAGS = KEYWORDS.stream()
            .collect(Collectors.toMap(keyword -> keyword, keyword -> ElementDictionary.tagForKeyword(keyword, null)));

    private static final double LONGEST_INVERSION_MS = 30_000;

    public Protocol {
        values = Map.copyOf(values);
    }

    static Protocol of(FrameAttributes frame) {
        Map<String, String> values = new HashMap<>();
        TAGS.forEach((keyword, tag) -> values.put(keyword, frame.text(tag)));
        enhanced(frame).forEach((keyword, value) -> {
            if (!value.isEmpty()) {
                values.put(keyword, value);
            }
        });
        values.computeIfPresent("InversionTime", (unused, times) -> withoutFillers(times));
        return new Protocol(values);
    }

    /** Philips fills the place of a second inversion with the largest number that fits. */
    private static String withoutFillers(String times) {
        return Stream.of(times.split("\\\\", -1))
                .filter(time -> NumberUtils.toDouble(time) < LONGEST_INVERSION_MS)
                .collect(Collectors.joining("\\"));
    }

    Protocol withEchoTime(String echoTime) {
        Map<String, String> changed = new HashMap<>(values);
        changed.put("EchoTime", echoTime);
        return new Protocol(changed);
    }

    /** Empty when the header does not give it. */
    public String text(String keyword) {
        return values.getOrDefault(keyword, "");
    }

    /** The first value. NaN when there is none, so that every comparison with it is false. */
    public double number(String keyword) {
        String first = text(keyword).split("\\\\", -1)[0];
        try {
            return first.isEmpty() ? Double.NaN : Double.parseDouble(first);
        } catch (NumberFormatException notANumber) {
            return Double.NaN;
        }
    }

    private static Map<String, String> enhanced(FrameAttributes frame) {
        Attributes agent = frame.top().getNestedDataset(Tag.ContrastBolusAgentSequence);
        boolean given = agent != null
                && !frame.text(Tag.ContrastBolusUsageSequence, Tag.ContrastBolusAgentAdministered)
                        .equals("NO");
        return Map.of(
                "SequenceName", frame.text(Tag.PulseSequenceName),
                "ScanningSequence", scanningSequence(frame),
                "RepetitionTime", frame.text(Tag.MRTimingAndRelatedParametersSequence, Tag.RepetitionTime),
                "FlipAngle", frame.text(Tag.MRTimingAndRelatedParametersSequence, Tag.FlipAngle),
                "EchoTime", frame.echoTime(),
                "InversionTime", frame.text(Tag.MRModifierSequence, Tag.InversionTimes),
                "SliceThickness", frame.text(Tag.PixelMeasuresSequence, Tag.SliceThickness),
                "ContrastBolusAgent", given ? agent.getString(Tag.CodeMeaning, "given") : "");
    }

    private static String scanningSequence(FrameAttributes frame) {
        String echo = frame.text(Tag.EchoPulseSequence);
        return Stream.of(
                        echo.equals("SPIN") || echo.equals("BOTH") ? "SE" : "",
                        echo.equals("GRADIENT") || echo.equals("BOTH") ? "GR" : "",
                        frame.text(Tag.EchoPlanarPulseSequence).equals("YES") ? "EP" : "",
                        frame.text(Tag.MRModifierSequence, Tag.InversionRecovery)
                                        .equals("YES")
                                ? "IR"
                                : "")
                .filter(term -> !term.isEmpty())
                .collect(Collectors.joining("\\"));
    }
}
