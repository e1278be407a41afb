/** Pictures of findings: slices with outlines, and charts. */
@NullMarked
package org.lesionnode.report.picture;

import org.jspecify.annotations.NullMarked;
