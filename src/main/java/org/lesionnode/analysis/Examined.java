package org.lesionnode.analysis;

import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Findings;
import org.lesionnode.volume.Affine;

/**
 * A visit's own findings, and what a later comparison needs of it.
 *
 * @param t1ToFlair from the T1's world to the FLAIR's; absent if no T1 was used
 */
public record Examined(
        Findings findings, VisitRecord record, @Nullable Affine t1ToFlair) {
    @Deprecated
    public Examined(Findings findings, VisitRecord record) {
        this(findings, record, null);
    }
}
