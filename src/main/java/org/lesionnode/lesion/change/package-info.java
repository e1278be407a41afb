/** The voxel rules that decide what has appeared or disappeared between two visits. */
@Internal
@NullMarked
package org.lesionnode.lesion.change;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
