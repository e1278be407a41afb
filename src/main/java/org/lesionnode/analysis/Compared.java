package org.lesionnode.analysis;

import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.lesion.Change;

/** The outcome of comparing two visits. */
public sealed interface Compared {
    /** The record is to be kept in place of the current visit's: it carries the tracking ids and history on. */
    record Done(
            Change change, VisitRecord current, @Nullable MatchedFlairs images) implements Compared {
        @Deprecated
        public Done(Change change, VisitRecord current) {
            this(change, current, null);
        }
    }

    /** The reason is in whole sentences for the report, which name no person. */
    record Refused(String reason) implements Compared {}
}
