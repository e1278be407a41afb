/** What a reader steps through to check a study: its marks, each with a close-up. */
@Internal
@NullMarked
package org.lesionnode.report.review;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
