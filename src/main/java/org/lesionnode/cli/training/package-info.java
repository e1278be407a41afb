/** The hidden commands through which training uses the product's preprocessing. */
@Internal
@NullMarked
package org.lesionnode.cli.training;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
