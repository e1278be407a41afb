package org.lesionnode.lesion;

/** The patient's side, taken from the brain's own midline, so that a turned head does not change it. */
public enum Side {
    LEFT,
    RIGHT,
    /** A good part of the lesion lies on each side. */
    MIDLINE
}
