package org.lesionnode.analysis;

import org.lesionnode.lesion.Findings;

/** The boundary between the node and the analysis. */
public interface Analyser {
    /** Throws {@link org.lesionnode.volume.UnusableInputException} for images that cannot be analysed. */
    Findings analyse(Visit visit, StageListener listener);
}
