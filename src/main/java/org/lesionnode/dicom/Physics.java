package org.lesionnode.dicom;

import java.util.Optional;
import java.util.StringJoiner;
import org.lesionnode.dicom.Recognition.Basis;
import org.lesionnode.dicom.series.Protocol;

/**
 * Tells a series' weighting from its timing. Words decide only between sequences that share a timing, or where the
 * header lacks a value. Times are in milliseconds; a missing one is NaN and fails every comparison.
 */
final class Physics {
    private static final double T1_OF_CSF = 4300;
    private static final String FLAIR_WORDS = "flair|dark ?fluid|\\bda fl\\b";

    private final Protocol protocol;
    private final Wording words;
    private final double tr;
    private final double te;
    private final double ti;
    private final double flipDegrees;

    private Physics(Protocol protocol) {
        this.protocol = protocol;
        words = new Wording(protocol);
        tr = positive("RepetitionTime");
        te = positive("EchoTime");
        ti = positive("InversionTime");
        flipDegrees = positive("FlipAngle");
    }

    static Recognition recognise(Protocol protocol) {
        Physics physics = new Physics(protocol);
        return physics.otherPurpose().map(physics::other).orElseGet(physics::byTiming);
    }

    private Optional<String> otherPurpose() {
        if (!protocol.text("Modality").equals("MR")) {
            return Optional.of("not an MR image");
        }
        if (words.has("ImageType", "localizer|scout")
                || words.describes("locali[sz]|scout|survey|\\bloc\\b|3 ?pl|calibr")) {
            return Optional.of("localizer");
        }
        if (words.has("ScanningSequence", "\\bep\\b")
                || words.has("SequenceName", "\\bep(fid|se|ir|i| b)")
                || words.has("ImageType", "mosaic|diffusion|\\badc\\b|perfusion|\\basl\\b|fmri")) {
            return Optional.of("echo-planar, diffusion or perfusion image");
        }
        if (words.has("ImageType", "\\b(p|phase|map|sub|subtraction|mip)\\b")) {
            return Optional.of("phase image, map, projection or subtraction");
        }
        if (words.has("SequenceName", "\\bfm ?[23]d") || words.describes("(field|b0|b1) ?map|\\bb0\\b")) {
            return Optional.of("field map");
        }
        if (words.has("ImageType", "angio|\\btof\\b") || words.describes("tof\\b|angio|\\bmr[av]\\b|\\bpca\\b")) {
            return Optional.of("angiography");
        }
        return Optional.empty();
    }

    private Recognition byTiming() {
        if (Double.isNaN(tr) || Double.isNaN(te)) {
            return withoutTiming();
        }
        boolean gradientEcho = words.has("ScanningSequence", "\\bgr\\b") || (flipDegrees < 45 && te < 60);
        if (gradientEcho && !(te >= 60 && ti > 0)) {
            return gradientEcho();
        }
        return ti > 0 ? inversionRecovery() : spinEcho();
    }

    private Recognition gradientEcho() {
        if (te > 8) {
            return other("T2*-weighted gradient echo");
        }
        if (words.isUni()) {
            return found(Weighting.T1, "the uniform image of an MP2RAGE");
        }
        if (tr >= 4000 || words.describes("mp2rage|\\binv ?[12]\\b")) {
            return other("part of an MP2RAGE");
        }
        if (tr > 1000) {
            return found(Weighting.T1, "magnetisation-prepared gradient echo");
        }
        if (tr < 15 && flipDegrees >= 30) {
            return other("balanced steady state");
        }
        // A short TR weights by T1 at a small flip angle; a longer one needs a large angle.
        boolean weighted = tr <= 50 ? !(flipDegrees < 5) : tr <= 500 && flipDegrees >= 50;
        return weighted ? found(Weighting.T1, "spoiled gradient echo") : other("gradient echo without T1 weighting");
    }

    private Recognition inversionRecovery() {
        if (isDoubleInversion()) {
            return other("double inversion recovery");
        }
        if (ti < 400) {
            return tr < 1000 ? spinEcho() : other("STIR");
        }
        if (te < 60) {
            return ti <= 1700 && tr <= 4500
                    ? found(Weighting.T1, "T1-FLAIR or other T1-weighted inversion recovery")
                    : other("inversion recovery with a short echo");
        }
        return ti >= 1300 && tr >= 3500
                ? found(Weighting.FLAIR, "long echo, with an inversion that nulls CSF")
                : other("inversion recovery that does not null CSF");
    }

    // A classic header has room for one of DIR's two inversion times. The first is far later than CSF's null point.
    private boolean isDoubleInversion() {
        double csfNull = T1_OF_CSF * Math.log(2 / (1 + Math.exp(-tr / T1_OF_CSF)));
        return protocol.text("InversionTime").matches(".+\\\\.*[1-9].*")
                || words.describes("(\\b|3d)dir\\b|double inv")
                || (te >= 60 && ti > 1.25 * csfNull && !words.describes(FLAIR_WORDS));
    }

    private Recognition spinEcho() {
        if (tr <= 1000 && te <= 35) {
            return tr >= 250 || te <= 8 ? found(Weighting.T1, "short TR and short echo") : other("very short TR");
        }
        boolean inverted = words.has("ScanningSequence", "\\bir\\b") || words.has("SequenceName", "tir|spcir|flair");
        boolean sequenceUnknown = protocol.text("ScanningSequence").isEmpty();
        if (tr >= 4000 && te >= 60 && (inverted || sequenceUnknown) && words.describes(FLAIR_WORDS)) {
            return guessed(Weighting.FLAIR, "described as FLAIR, but without an inversion time");
        }
        if (te < 60 && tr <= 4500 && inverted && words.describes("t1")) {
            return guessed(Weighting.T1, "described as T1, but without an inversion time");
        }
        return te >= 60
                ? found(tr >= 1800 ? Weighting.T2 : Weighting.OTHER, "T2-weighted, with no inversion")
                : other("proton-density-weighted");
    }

    private Recognition withoutTiming() {
        if (words.describes("t1|mp ?rage|spgr|bravo") && !words.describes("mp2rage") && !(te > 60)) {
            return guessed(Weighting.T1, "described as T1, but without TR or TE");
        }
        if (words.describes(FLAIR_WORDS) && !(te < 60) && !(ti < 1300)) {
            return guessed(Weighting.FLAIR, "described as FLAIR, but without TR or TE");
        }
        if (te < 8 && ti > 400 && ti < 1300 && flipDegrees < 20) {
            return guessed(Weighting.T1, "magnetisation-prepared gradient echo, but without TR");
        }
        return other("no TR or TE, and no telling description");
    }

    private Recognition other(String what) {
        return found(Weighting.OTHER, what);
    }

    private Recognition found(Weighting weighting, String what) {
        return new Recognition(weighting, Basis.PHYSICS, what + timing());
    }

    private Recognition guessed(Weighting weighting, String what) {
        return new Recognition(weighting, Basis.INCOMPLETE_HEADER, what + timing());
    }

    private String timing() {
        StringJoiner times = new StringJoiner(", ", " (", " ms)").setEmptyValue("");
        double[] values = {tr, te, ti};
        for (int at = 0; at < values.length; at++) {
            if (values[at] > 0) {
                times.add("T" + "REI".charAt(at) + " " + Math.round(values[at]));
            }
        }
        return times.toString();
    }

    private double positive(String keyword) {
        double value = protocol.number(keyword);
        return value > 0 ? value : Double.NaN;
    }
}
