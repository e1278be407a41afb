package org.lesionnode.analysis;

import org.lesionnode.lesion.Change;

/** The outcome of comparing two visits. */
public sealed interface Compared {
    /** The record is to be kept in place of the current visit's: it carries the tracking ids and history on. */
    record Done(Change change, VisitRecord current) implements Compared {}

    /** The reason is in whole sentences for the report, which name no person. */
    record Refused(String reason) implements Compared {}
}
