/** The broker, and the messages that pass through it. Their JSON is a released format. */
@Internal
@NullMarked
package org.lesionnode.node.queue;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
