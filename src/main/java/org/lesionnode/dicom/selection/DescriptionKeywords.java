package org.lesionnode.dicom.selection;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.lesionnode.dicom.series.Protocol;

/** What the words in a header hint at. They are compared without case, accents or punctuation. */
public final class DescriptionKeywords {
    private static final Pattern NOT_A_HEAD =
            Pattern.compile("spine|spinal|\\b[bhl]ws\\b|rachis|medull|cervic|thora[cx]|lumb|\\b(cord|neck|knee|hip)\\b"
                    + "|abdom|pelvi|liver|breast|heart|chest|prostat|shoulder|extremity");
    private static final Pattern HEAD = Pattern.compile("brain|head|kopf|schadel|hirn|cran|cerebr|encephal");
    private static final Pattern AFTER_CONTRAST =
            Pattern.compile("\\bpost(?!erior)|\\+ ?c\\b|\\bc ?\\+|\\b(gd|gad|gado|km|ce)\\b|gadolin|[ck]ontrast"
                    + "|(t1w?|rage|flair|bravo|spgr|tfe)(ce|c|gd|gad|km|post)\\b");
    private static final Pattern BEFORE_CONTRAST = Pattern.compile(
            "\\bpre\\b|\\bpre(c|gad|gd)|\\b(no|non|none|without|wo|ohne|sans|sin|senza|nativ|native)\\b");

    private final Protocol protocol;

    DescriptionKeywords(Protocol protocol) {
        this.protocol = protocol;
    }

    /** Whether the description has the pattern. A protocol's name may be the whole examination's, so it only stands in. */
    boolean describes(String pattern) {
        return Pattern.compile(pattern).matcher(description()).find();
    }

    boolean has(String keyword, String pattern) {
        return Pattern.compile(pattern).matcher(plain(protocol.text(keyword))).find();
    }

    boolean describesAnotherBodyPart() {
        return namesAnotherBodyPart(description());
    }

    boolean isFiledUnderAnotherBodyPart() {
        return namesAnotherBodyPart(plain(protocol.text("BodyPartExamined")));
    }

    boolean isAfterContrast() {
        String agent = plain(protocol.text("ContrastBolusAgent"));
        boolean agentNamed =
                !agent.matches("[0 ]*") && !BEFORE_CONTRAST.matcher(agent).find();
        return agentNamed
                || (AFTER_CONTRAST.matcher(description()).find()
                        && !BEFORE_CONTRAST.matcher(description()).find());
    }

    /** The uniform image of an MP2RAGE, not one of its two inversions or its T1 map. */
    public boolean isUni() {
        return has("ImageType", "\\buni\\b") || describes("mp2rage.*\\buni|\\buni ?(images|den|t1)\\b");
    }

    /** Computed from quantitative maps, as by SyMRI or MAGiC. */
    boolean isSynthetic() {
        return has("ImageType", "synthetic") || describes("synth|symri|magic|\\bsy ?(t[12]w? ?)?flair");
    }

    /** Siemens marks the twin without distortion correction ND, and GE the one without its filters ORIG. */
    boolean isUncorrected() {
        return has("ImageType", "\\bnd\\b") || describes("\\bnd *$|^ ?orig\\b");
    }

    boolean isReformatted() {
        return has("ImageType", "derived|\\bmpr\\b|reformatted|projection image");
    }

    static boolean namesTheHead(String text) {
        return HEAD.matcher(plain(text)).find();
    }

    private static boolean namesAnotherBodyPart(String keywords) {
        return NOT_A_HEAD.matcher(keywords).find() && !HEAD.matcher(keywords).find();
    }

    private String description() {
        String description = protocol.text("SeriesDescription");
        return plain(description.isEmpty() ? protocol.text("ProtocolName") : description);
    }

    public static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}+]+", " ");
    }
}
