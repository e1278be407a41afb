package org.lesionnode.report.canvas;

import java.awt.Shape;

/** A character's outline, in ems, with y growing downwards from the baseline. */
record Glyph(Shape outline, double advance) {}
