package org.lesionnode.lesion;

/** Where a lesion lies, in the order of LST-AI's tables. */
public enum Location {
    PERIVENTRICULAR(1, "Periventricular"),
    JUXTACORTICAL(2, "Juxtacortical"),
    SUBCORTICAL(3, "Subcortical"),
    INFRATENTORIAL(4, "Infratentorial");

    private final int label;
    private final String title;

    Location(int label, String title) {
        this.label = label;
        this.title = title;
    }

    /** Its value in an annotated mask. */
    public int label() {
        return label;
    }

    public String title() {
        return title;
    }

    /** Whether it counts for dissemination in space (Thompson et al. 2018). */
    public boolean isMcDonaldArea() {
        return this != SUBCORTICAL;
    }
}
