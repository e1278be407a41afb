/** Counters and timers for Prometheus. */
@Internal
@NullMarked
package org.lesionnode.node.metrics;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
