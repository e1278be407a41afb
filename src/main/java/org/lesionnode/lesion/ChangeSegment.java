package org.lesionnode.lesion;

/** What a voxel shows in a picture of change. The four do not overlap. */
public enum ChangeSegment {
    /** A lesion that was not there before. */
    NEW("New"),
    /** What an older lesion has gained. */
    ENLARGED("Enlarged"),
    /** Lesion at both visits. */
    STABLE("Stable"),
    /** A resolved lesion, or what a lesion has lost. */
    GONE("Gone");

    private final String title;

    ChangeSegment(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
