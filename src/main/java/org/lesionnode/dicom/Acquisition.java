package org.lesionnode.dicom;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.dicom.series.Protocol;

/**
 * On what and how a FLAIR was scanned. What the header lacks is empty or zero, and never counts as a difference. The
 * comparison itself warns of other voxels.
 *
 * @param distortionCorrection "off", "2D" or "3D", where Image Type tells it, as Siemens's does
 */
public record Acquisition(
        String scanner,
        String station,
        double fieldT,
        String type,
        double repetitionMs,
        double echoMs,
        double inversionMs,
        String distortionCorrection) {
    /** Scanners adjust timings by a few percent from patient to patient. */
    private static final double TOLERANCE = 0.1;

    public Acquisition {
        // An earlier release stored none.
        distortionCorrection = Objects.requireNonNullElse(distortionCorrection, "");
    }

    @Deprecated
    public Acquisition(
            String scanner,
            String station,
            double fieldT,
            String type,
            double repetitionMs,
            double echoMs,
            double inversionMs) {
        this(scanner, station, fieldT, type, repetitionMs, echoMs, inversionMs, "");
    }

    public static Acquisition ofFlair(ChosenSeries chosen) {
        Protocol protocol = chosen.flairProtocol();

        return new Acquisition(
                (protocol.text("Manufacturer") + " " + protocol.text("ManufacturerModelName")).strip(),
                protocol.text("StationName"),
                number(protocol, "MagneticFieldStrength"),
                protocol.text("MRAcquisitionType"),
                number(protocol, "RepetitionTime"),
                number(protocol, "EchoTime"),
                number(protocol, "InversionTime"),
                distortionCorrectionOf(protocol));
    }

    /** A corrected image can keep the ND of the image that it was made from. */
    private static String distortionCorrectionOf(Protocol protocol) {
        List<String> values = List.of(protocol.text("ImageType").split("[^A-Z0-9]+"));
        if (values.contains("DIS3D")) {
            return "3D";
        }
        return values.contains("DIS2D") ? "2D" : values.contains("ND") ? "off" : "";
    }

    /** A sentence if the scanner differs, one if the protocol does, and one if the distortion correction does. */
    public List<String> differencesFrom(Acquisition earlier) {
        Stream<String> scanners = Stream.of(
                change("", earlier.scanner, scanner),
                change("station ", earlier.station, station),
                change("", earlier.fieldT, fieldT, "T"));
        Stream<String> protocols = Stream.of(
                change("", earlier.type, type),
                change("TR ", earlier.repetitionMs, repetitionMs, "ms"),
                change("TE ", earlier.echoMs, echoMs, "ms"),
                change("TI ", earlier.inversionMs, inversionMs, "ms"));
        return Stream.of(
                        sentence("scanner", scanners),
                        sentence("FLAIR protocol", protocols),
                        sentence(
                                "distortion correction",
                                Stream.of(change("", earlier.distortionCorrection, distortionCorrection))))
                .flatMap(Function.identity())
                .toList();
    }

    private static Stream<String> sentence(String what, Stream<String> changes) {
        String listed = changes.filter(change -> !change.isEmpty()).collect(Collectors.joining("; "));
        return listed.isEmpty()
                ? Stream.empty()
                : Stream.of("The %s differs from the earlier study's (%s), which can mimic change."
                        .formatted(what, listed));
    }

    private static String change(String name, String then, String now) {
        return then.isEmpty() || now.isEmpty() || then.equalsIgnoreCase(now)
                ? ""
                : name + then + " then, " + now + " now";
    }

    private static String change(String name, double then, double now, String unit) {
        boolean differs = then > 0 && now > 0 && Math.abs(then - now) > TOLERANCE * Math.max(then, now);
        return differs ? change(name, shown(then) + " " + unit, shown(now) + " " + unit) : "";
    }

    private static String shown(double value) {
        return BigDecimal.valueOf(value)
                .setScale(2, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static double number(Protocol protocol, String keyword) {
        double value = protocol.number(keyword);
        return Double.isFinite(value) ? value : 0;
    }
}
