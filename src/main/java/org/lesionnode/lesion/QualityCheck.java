package org.lesionnode.lesion;

/**
 * One thing that was checked about a visit's images.
 *
 * @param verdict a plain sentence; that of a failed check is among the warnings too
 */
public record QualityCheck(String name, boolean passed, String verdict) {}
