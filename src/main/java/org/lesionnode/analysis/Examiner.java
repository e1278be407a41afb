package org.lesionnode.analysis;

/** The boundary between the node and an analysis that follows patients over visits. */
public interface Examiner {
    /** Throws {@link org.lesionnode.volume.UnusableInputException} for images that cannot be analysed. */
    Examined examine(Visit visit, StageListener listener);

    /** A prior that another model analysed is analysed again first. */
    Compared compare(VisitRecord prior, VisitRecord current, StageListener listener);
}
