/** Lesions, their measures and locations, and the findings that every report is drawn from. */
@NullMarked
package org.lesionnode.lesion;

import org.jspecify.annotations.NullMarked;
