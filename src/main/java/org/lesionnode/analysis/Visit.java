package org.lesionnode.analysis;

import org.jspecify.annotations.Nullable;
import org.lesionnode.volume.Volume;

/**
 * One examination's images, each on its own grid.
 *
 * @param stripped whether the skull is already off, and everything outside the brain is zero
 */
public record Visit(Volume flair, @Nullable Volume t1, boolean stripped) {}
