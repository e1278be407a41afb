package org.lesionnode.analysis;

import java.util.List;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Lesion;

/** An examiner that can locate a reader's outlines as it locates its own lesions. */
@Internal
public interface CorrectablePipeline extends Examiner {
    /** The lesions are the outlines, in their order. */
    record WithOutlines(Examined examined, List<Lesion> outlines) {}

    WithOutlines examine(Visit visit, List<Blob> outlines, StageListener listener);
}
