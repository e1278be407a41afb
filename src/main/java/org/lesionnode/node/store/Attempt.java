package org.lesionnode.node.store;

import org.lesionnode.node.files.StudyId;

/** The next attempt to deliver one series to one destination. Times are in milliseconds since 1970. */
public record Attempt(StudyId study, String series, String destination, int failures, long failingSince, long due) {}
