/** From a C-STORE to the decision on a complete study; and the end of its retention. */
@Internal
@NullMarked
package org.lesionnode.node.receive;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
