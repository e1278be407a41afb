package org.lesionnode.dicom;

/** What a series is taken for. */
public enum Weighting {
    FLAIR,
    T1,
    OTHER,
    /** Only when a model pack uses one; otherwise a T2 is {@link #OTHER}. */
    T2
}
