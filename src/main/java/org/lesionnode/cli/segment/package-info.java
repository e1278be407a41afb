/** The command {@code segment}. */
@Internal
@NullMarked
package org.lesionnode.cli.segment;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
