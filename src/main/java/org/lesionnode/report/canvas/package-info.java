/** Drawings that become pixels or PDF. Text comes from font files on the class path, never from the system's fonts. */
@NullMarked
package org.lesionnode.report.canvas;

import org.jspecify.annotations.NullMarked;
