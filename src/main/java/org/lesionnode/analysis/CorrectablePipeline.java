package org.lesionnode.analysis;

import org.lesionnode.Internal;
import org.lesionnode.lesion.review.Correction;

/** An examiner that can take a reader's lesions in place of its own. */
@Internal
public interface CorrectablePipeline extends Examiner {
    Examined examine(Visit visit, Correction correction, StageListener listener);
}
