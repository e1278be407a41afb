package org.lesionnode.lesion.change;

import java.util.List;
import org.lesionnode.volume.Mask;

/**
 * The lesion that one visit has and the other lacks, on the grid of that visit's prepared FLAIR.
 *
 * @param possible spots that may be new, but are too small or too doubtful to count
 * @param marks all that a network has marked, whether it counts or not; none for a rule
 */
public record VisitGains(Mask counted, Mask possible, List<JudgedMark> marks) {}
