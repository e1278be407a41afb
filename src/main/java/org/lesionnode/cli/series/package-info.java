/** The commands {@code series} and {@code convert}. */
@Internal
@NullMarked
package org.lesionnode.cli.series;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
