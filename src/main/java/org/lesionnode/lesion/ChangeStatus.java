package org.lesionnode.lesion;

import org.lesionnode.Internal;

/** What became of a lesion between two visits, in the order in which reports list lesions. */
public enum ChangeStatus {
    NEW("New"),
    ENLARGED("Enlarged"),
    STABLE("Stable"),
    SHRUNK("Shrunk"),
    RESOLVED("Resolved");

    private final String title;

    ChangeStatus(String title) {
        this.title = title;
    }

    /** A lesion that has both gained and lost is judged by the balance. */
    @Internal
    public static ChangeStatus of(double disappeared, double kept, double appeared) {
        if (kept + disappeared == 0) {
            return NEW;
        }
        if (kept + appeared == 0) {
            return RESOLVED;
        }
        if (appeared == disappeared) {
            return STABLE;
        }
        return appeared > disappeared ? ENLARGED : SHRUNK;
    }

    public String title() {
        return title;
    }
}
