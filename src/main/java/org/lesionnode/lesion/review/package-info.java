/** A reader's correction of a visit's lesions, and what it means for comparisons. */
@Internal
@NullMarked
package org.lesionnode.lesion.review;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
