/** Files results, and sends them to their destinations. */
@Internal
@NullMarked
package org.lesionnode.node.delivery;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
