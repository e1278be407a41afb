/** Runs the Camel routes, and gives them the {@code dicom:} component. */
@Internal
@NullMarked
package org.lesionnode.node.routing;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
