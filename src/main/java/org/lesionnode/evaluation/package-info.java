/** Scores of a lesion mask against a reference, for one case or a cohort. A score that is undefined is NaN. */
@NullMarked
package org.lesionnode.evaluation;

import org.jspecify.annotations.NullMarked;
