/** Takes readers' corrections, as SEGs or from the review page, and exports them for training. */
@Internal
@NullMarked
package org.lesionnode.node.review;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
