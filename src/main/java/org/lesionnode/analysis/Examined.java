package org.lesionnode.analysis;

import org.lesionnode.lesion.Findings;

/** A visit's own findings, and what a later comparison needs of it. */
public record Examined(Findings findings, VisitRecord record) {}
