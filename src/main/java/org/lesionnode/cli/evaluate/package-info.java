/** The command {@code evaluate}. */
@Internal
@NullMarked
package org.lesionnode.cli.evaluate;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
