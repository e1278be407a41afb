package org.lesionnode.lesion;

/** How a lesion involves the cortex: types I and II of La Rosa et al. (2020). */
public enum Cortical {
    /** In both the cortex and the white matter below it. */
    LEUKOCORTICAL("Leukocortical"),
    /** Within the cortex. */
    INTRACORTICAL("Intracortical");

    private final String title;

    Cortical(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
