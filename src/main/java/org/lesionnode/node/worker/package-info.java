/** Turns a job into its outcome. */
@Internal
@NullMarked
package org.lesionnode.node.worker;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
