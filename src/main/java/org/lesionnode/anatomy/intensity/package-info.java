/** Bias fields, and the matching of two FLAIRs before they are subtracted. */
@Internal
@NullMarked
package org.lesionnode.anatomy.intensity;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
