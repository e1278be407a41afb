package org.lesionnode.lesion;

import org.lesionnode.Internal;

/** A coded concept, as DICOM and HL7 write it. */
@Internal
public record Concept(String value, String scheme, String meaning) {
    public static final String PRIVATE_SCHEME = "99LESIONNODE";

    public static final Concept BRAIN = sct("12738006", "Brain");
    public static final Concept LESION = sct("52988006", "Lesion");
    public static final Concept VOLUME = sct("118565006", "Volume");
    public static final Concept NUMBER_OF_LESIONS = sct("246206008", "Number of lesions");
    public static final Concept CUBIC_MILLIMETRE = new Concept("mm3", "UCUM", "cubic millimeter");
    public static final Concept MILLIMETRE = new Concept("mm", "UCUM", "millimeter");
    public static final Concept PERCENT = new Concept("%", "UCUM", "percent");
    public static final Concept NO_UNITS = new Concept("1", "UCUM", "no units");

    public static Concept sct(String value, String meaning) {
        return new Concept(value, "SCT", meaning);
    }

    /** For what the standard's dictionary lacks. */
    public static Concept own(String value, String meaning) {
        return new Concept(value, PRIVATE_SCHEME, meaning);
    }
}
