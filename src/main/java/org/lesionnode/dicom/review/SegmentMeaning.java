package org.lesionnode.dicom.review;

import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.dicom.file.HeaderText;
import org.lesionnode.dicom.selection.DescriptionKeywords;

/** What a segment marks, by its label and its code. */
enum SegmentMeaning {
    LESION,
    /** What a viewer gives a new segment, such as "Segment 2" of the type Tissue. */
    UNNAMED,
    /** Its label can be read both ways, such as "lesion or artefact". */
    UNCLEAR,
    /** The SEG lists no segment of its number, or several. */
    UNMATCHED,
    /** What a reader has marked as no lesion. */
    DENIED,
    OTHER;

    private static final String LESION_WORDS =
            "les(ion|oes|ao)|lasion|laesie|plaque|\\b(ms|sep|wmh|wml|herde?)\\b|hyperinten|demyelin|sclerosis|sklerose";
    private static final String NOT = "\\b(no|not|non|keine?|nicht|pas|geen|nao) ?((an?|une?|de|real|true) )*";
    private static final String ARTEFACT_WORDS = "art[ei]fa[ck]t|\\b(ghost|mimic|spurious|wrong|noise)";
    private static final String MISTAKE_WORDS = "(fals\\w*|faux|vals) ?posit|\\bfps?\\d*\\b|" + ARTEFACT_WORDS;
    private static final String REMOVAL_WORDS = "\\b(reject|remov|delet|exclu[ds]|eras|discard|ignor|verworf)";

    private static final Pattern LESIONS = Pattern.compile(LESION_WORDS);
    /** Only a negation of the lesion itself: "non-enhancing lesion" and "lesion not detected" are lesions. */
    private static final Pattern NEGATION = Pattern.compile(NOT + "(" + LESION_WORDS + ")");

    private static final Pattern ARTEFACT = Pattern.compile(ARTEFACT_WORDS);
    private static final Pattern MISTAKE = Pattern.compile(MISTAKE_WORDS);
    private static final Pattern REMOVAL = Pattern.compile(REMOVAL_WORDS);
    private static final Pattern HEDGE = Pattern.compile(
            "\\b(or|vs|versus|oder|ou|maybe|possibl[ey]|probabl[ey]|without|minus|except|after|ohne|sans)\\b|" + NOT
                    + "(" + MISTAKE_WORDS + "|" + REMOVAL_WORDS + ")");
    /** The one segment of the node's own empty SEG, into which a reader may paint a lesion. */
    private static final String PLACEHOLDER = "No lesions";

    private static final Pattern OTHER_DISEASE =
            Pattern.compile("tumou?r|neoplas|gliom|meningiom|metast|stroke|infarct|o?edema|ha?emorrh|bleed");
    private static final Pattern ANATOMY = Pattern.compile(
            "\\b(brain|csf|cortex|matter|skull|head|ventricles?)\\b|hippocamp|thalam|cerebell|plexus|callos");
    /** SNOMED CT, then its older SRT form. */
    private static final Set<String> LESION_CODES = Set.of("52988006", "M-01100");

    /** Tissue, which OHIF and Slicer give a new segment; mass, which MITK does; and morphologically abnormal structure. */
    private static final Set<String> GENERIC_CODES =
            Set.of("", "85756007", "T-D0050", "4147007", "M-03000", "49755003", "M-01000");

    /** A label goes before a code, which viewers copy from the last segment or leave at their default. */
    static SegmentMeaning of(Attributes segment) {
        Attributes type = Objects.requireNonNullElseGet(
                segment.getNestedDataset(Tag.SegmentedPropertyTypeCodeSequence), Attributes::new);
        String written = HeaderText.of(segment, Tag.SegmentLabel);
        String label = DescriptionKeywords.plain(written);
        String code = type.getString(Tag.CodeValue, "");
        String meaning = DescriptionKeywords.plain(HeaderText.of(type, Tag.CodeMeaning));
        if (denies(label)) {
            return written.equals(PLACEHOLDER) || written.contains("?") || isHedged(label) ? UNCLEAR : DENIED;
        }
        if (label.equals("background")
                || OTHER_DISEASE.matcher(label + " " + meaning).find()) {
            return OTHER;
        }
        if (namesLesions(label)) {
            return LESION;
        }
        if (ANATOMY.matcher(label).find()) {
            return OTHER;
        }
        if (LESION_CODES.contains(code) || namesLesions(meaning)) {
            return LESION;
        }
        return GENERIC_CODES.contains(code) ? UNNAMED : OTHER;
    }

    static boolean namesLesions(String text) {
        String words = DescriptionKeywords.plain(text);
        return has(words, LESIONS) && !denies(words);
    }

    /** Whether its voxels are taken as lesion. In doubt they are, so that the reader sees them. */
    boolean counts() {
        return this != DENIED && this != OTHER;
    }

    private static boolean denies(String words) {
        return has(words, NEGATION) || has(words, MISTAKE) || has(words, REMOVAL);
    }

    /** "Lesion beside an artefact" and "lesions, false positives removed" may well be lesions. */
    private static boolean isHedged(String words) {
        boolean affirms = has(words, LESIONS) && !has(words, NEGATION);
        return has(words, HEDGE) || (affirms && (has(words, ARTEFACT) || (has(words, MISTAKE) && has(words, REMOVAL))));
    }

    private static boolean has(String words, Pattern pattern) {
        return pattern.matcher(words).find();
    }
}
