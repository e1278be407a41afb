/** Reads a SEG that a reader has made or edited. */
@Internal
@NullMarked
package org.lesionnode.dicom.review;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
