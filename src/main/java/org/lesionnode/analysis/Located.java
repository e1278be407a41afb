package org.lesionnode.analysis;

import org.lesionnode.anatomy.Anatomy;
import org.lesionnode.lesion.Findings;

/** Findings, with the patient's regions by which they were located. */
public record Located(Findings findings, Anatomy anatomy) {}
