package org.lesionnode.dicom.selection;

/** What a series is taken for. The public {@code Weighting} has the same names. */
public enum Contrast {
    FLAIR,
    T1,
    T2,
    OTHER
}
