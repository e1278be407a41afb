package org.lesionnode.dicom;

/** What a series is taken for. */
public enum Weighting {
    FLAIR,
    T1,
    OTHER
}
