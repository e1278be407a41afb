package org.lesionnode.lesion;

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

    public String title() {
        return title;
    }
}
