package org.lesionnode.dicom.selection;

import java.util.Optional;
import java.util.StringJoiner;
import org.lesionnode.dicom.selection.Classification.Basis;
import org.lesionnode.dicom.series.Protocol;

/**
 * Tells a series' weighting from its timing. Words decide only between sequences that share a timing, or where the
 * header lacks a value. Times are in milliseconds; a missing one is NaN and fails every comparison.
 */
final class ContrastClassifier {
    private static final double T1_OF_CSF = 4300;
    private static final String FLAIR_WORDS = "flair|dark ?fluid|\\bda fl\\b";

    private final Protocol protocol;
    private final DescriptionKeywords keywords;
    private final double tr;
    private final double te;
    private final double ti;
    private final double flipDegrees;

    private ContrastClassifier(Protocol protocol) {
        this.protocol = protocol;
        keywords = new DescriptionKeywords(protocol);
        tr = positive("RepetitionTime");
        te = positive("EchoTime");
        ti = positive("InversionTime");
        flipDegrees = positive("FlipAngle");
    }

    static Classification classify(Protocol protocol) {
        ContrastClassifier classifier = new ContrastClassifier(protocol);
        return classifier.otherPurpose().map(classifier::other).orElseGet(classifier::byTiming);
    }

    private Optional<String> otherPurpose() {
        if (!protocol.text("Modality").equals("MR")) {
            return Optional.of("not an MR image");
        }
        if (keywords.has("ImageType", "localizer|scout")
                || keywords.describes("locali[sz]|scout|survey|\\bloc\\b|3 ?pl|calibr")) {
            return Optional.of("localizer");
        }
        if (keywords.has("ScanningSequence", "\\bep\\b")
                || keywords.has("SequenceName", "\\bep(fid|se|ir|i| b)")
                || keywords.has("ImageType", "mosaic|diffusion|\\badc\\b|perfusion|\\basl\\b|fmri")) {
            return Optional.of("echo-planar, diffusion or perfusion image");
        }
        if (keywords.has("ImageType", "\\b(p|phase|map|sub|subtraction|mip)\\b")) {
            return Optional.of("phase image, map, projection or subtraction");
        }
        if (keywords.has("SequenceName", "\\bfm ?[23]d") || keywords.describes("(field|b0|b1) ?map|\\bb0\\b")) {
            return Optional.of("field map");
        }
        if (keywords.has("ImageType", "angio|\\btof\\b") || keywords.describes("tof\\b|angio|\\bmr[av]\\b|\\bpca\\b")) {
            return Optional.of("angiography");
        }
        return Optional.empty();
    }

    private Classification byTiming() {
        if (Double.isNaN(tr) || Double.isNaN(te)) {
            return withoutTiming();
        }
        boolean gradientEcho = keywords.has("ScanningSequence", "\\bgr\\b") || (flipDegrees < 45 && te < 60);
        if (gradientEcho && !(te >= 60 && ti > 0)) {
            return gradientEcho();
        }
        return ti > 0 ? inversionRecovery() : spinEcho();
    }

    private Classification gradientEcho() {
        if (te > 8) {
            return other("T2*-weighted gradient echo");
        }
        if (keywords.isUni()) {
            return found(Contrast.T1, "the uniform image of an MP2RAGE");
        }
        if (tr >= 4000 || keywords.describes("mp2rage|\\binv ?[12]\\b")) {
            return other("part of an MP2RAGE");
        }
        if (tr > 1000) {
            return found(Contrast.T1, "magnetisation-prepared gradient echo");
        }
        if (tr < 15 && flipDegrees >= 30) {
            return other("balanced steady state");
        }
        // A short TR weights by T1 at a small flip angle; a longer one needs a large angle.
        boolean weighted = tr <= 50 ? !(flipDegrees < 5) : tr <= 500 && flipDegrees >= 50;
        return weighted ? found(Contrast.T1, "spoiled gradient echo") : other("gradient echo without T1 weighting");
    }

    private Classification inversionRecovery() {
        if (isDoubleInversion()) {
            return other("double inversion recovery");
        }
        if (ti < 400) {
            return tr < 1000 ? spinEcho() : other("STIR");
        }
        if (te < 60) {
            return ti <= 1700 && tr <= 4500
                    ? found(Contrast.T1, "T1-FLAIR or other T1-weighted inversion recovery")
                    : other("inversion recovery with a short echo");
        }
        return ti >= 1300 && tr >= 3500
                ? found(Contrast.FLAIR, "long echo, with an inversion that nulls CSF")
                : other("inversion recovery that does not null CSF");
    }

    // A classic header has room for one of DIR's two inversion times. The first is far later than CSF's null point.
    private boolean isDoubleInversion() {
        double csfNull = T1_OF_CSF * Math.log(2 / (1 + Math.exp(-tr / T1_OF_CSF)));
        return protocol.text("InversionTime").matches(".+\\\\.*[1-9].*")
                || keywords.describes("(\\b|3d)dir\\b|double inv")
                || (te >= 60 && ti > 1.25 * csfNull && !keywords.describes(FLAIR_WORDS));
    }

    private Classification spinEcho() {
        if (tr <= 1000 && te <= 35) {
            return tr >= 250 || te <= 8 ? found(Contrast.T1, "short TR and short echo") : other("very short TR");
        }
        boolean inverted =
                keywords.has("ScanningSequence", "\\bir\\b") || keywords.has("SequenceName", "tir|spcir|flair");
        boolean sequenceUnknown = protocol.text("ScanningSequence").isEmpty();
        if (tr >= 4000 && te >= 60 && (inverted || sequenceUnknown) && keywords.describes(FLAIR_WORDS)) {
            return guessed(Contrast.FLAIR, "described as FLAIR, but without an inversion time");
        }
        if (te < 60 && tr <= 4500 && inverted && keywords.describes("t1")) {
            return guessed(Contrast.T1, "described as T1, but without an inversion time");
        }
        return te >= 60
                ? found(tr >= 1800 ? Contrast.T2 : Contrast.OTHER, "T2-weighted, with no inversion")
                : other("proton-density-weighted");
    }

    private Classification withoutTiming() {
        if (keywords.describes("t1|mp ?rage|spgr|bravo") && !keywords.describes("mp2rage") && !(te > 60)) {
            return guessed(Contrast.T1, "described as T1, but without TR or TE");
        }
        if (keywords.describes(FLAIR_WORDS) && !(te < 60) && !(ti < 1300)) {
            return guessed(Contrast.FLAIR, "described as FLAIR, but without TR or TE");
        }
        if (te < 8 && ti > 400 && ti < 1300 && flipDegrees < 20) {
            return guessed(Contrast.T1, "magnetisation-prepared gradient echo, but without TR");
        }
        return other("no TR or TE, and no sequence name in the description");
    }

    private Classification other(String what) {
        return found(Contrast.OTHER, what);
    }

    private Classification found(Contrast contrast, String what) {
        return new Classification(contrast, Basis.TIMING, what + timing());
    }

    private Classification guessed(Contrast contrast, String what) {
        return new Classification(contrast, Basis.INCOMPLETE_HEADER, what + timing());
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
