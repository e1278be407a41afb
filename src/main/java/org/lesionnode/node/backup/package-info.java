/** Copies a data folder while its node runs, and makes a data folder of the copy. */
@Internal
@NullMarked
package org.lesionnode.node.backup;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
