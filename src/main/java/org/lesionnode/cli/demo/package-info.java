/** The command {@code demo}. */
@Internal
@NullMarked
package org.lesionnode.cli.demo;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
