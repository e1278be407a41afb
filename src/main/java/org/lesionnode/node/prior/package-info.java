/** Chooses each study's prior, and retrieves it from the PACS. */
@Internal
@NullMarked
package org.lesionnode.node.prior;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
