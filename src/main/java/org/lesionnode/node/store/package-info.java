/** The data folder and its catalogue. What is stored here is a released format. */
@Internal
@NullMarked
package org.lesionnode.node.store;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
