/** The command {@code compare}. */
@Internal
@NullMarked
package org.lesionnode.cli.compare;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
