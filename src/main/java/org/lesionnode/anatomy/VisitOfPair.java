package org.lesionnode.anatomy;

import org.lesionnode.Internal;

/** One of the two visits that are compared. */
@Internal
public enum VisitOfPair {
    EARLIER,
    LATER;

    /** Of the way from the halfway space to this visit. */
    int sign() {
        return this == LATER ? 1 : -1;
    }
}
