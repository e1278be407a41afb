/** The data folder: its layout, its names, and writing that outlasts a power cut. */
@Internal
@NullMarked
package org.lesionnode.node.files;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
