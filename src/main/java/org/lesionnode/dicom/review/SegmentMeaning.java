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
    BACKGROUND,
    OTHER;

    private static final Pattern LESIONS = Pattern.compile(
            "les(ion|oes|ao)|lasion|laesie|plaque|\\b(ms|sep|wmh|wml|herde?)\\b|hyperinten|demyelin|sclerosis|sklerose");
    private static final Pattern OTHER_DISEASE =
            Pattern.compile("tumou?r|neoplas|gliom|meningiom|metast|stroke|infarct|o?edema|ha?emorrh|bleed");
    private static final Pattern ANATOMY = Pattern.compile(
            "\\b(brain|csf|cortex|matter|skull|head|ventricles?)\\b|hippocamp|thalam|cerebell|plexus|callos");
    /** SNOMED CT, then its older SRT form. */
    private static final Set<String> LESION_CODES = Set.of("52988006", "M-01100");

    /** Tissue, and morphologically abnormal structure. */
    private static final Set<String> GENERIC_CODES = Set.of("", "85756007", "T-D0050", "49755003", "M-01000");

    /** A label goes before a code, which viewers copy from the last segment or leave at their default. */
    static SegmentMeaning of(Attributes segment) {
        Attributes type = Objects.requireNonNullElseGet(
                segment.getNestedDataset(Tag.SegmentedPropertyTypeCodeSequence), Attributes::new);
        String label = DescriptionKeywords.plain(HeaderText.of(segment, Tag.SegmentLabel));
        String code = type.getString(Tag.CodeValue, "");
        String meaning = DescriptionKeywords.plain(HeaderText.of(type, Tag.CodeMeaning));
        if (segment.getInt(Tag.SegmentNumber, 0) == 0 || label.equals("background")) {
            return BACKGROUND;
        }
        if (OTHER_DISEASE.matcher(label + " " + meaning).find()) {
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
        return LESIONS.matcher(DescriptionKeywords.plain(text)).find();
    }
}
