package org.lesionnode.dicom.selection;

/**
 * A series' weighting, with the reason in words.
 *
 * @param basis what the judgement rests on
 */
public record Classification(Contrast contrast, Basis basis, String reason) {
    /** The most trusted first. */
    public enum Basis {
        SITE_RULE,
        TIMING,
        /** The header lacks a value that the physics would need. */
        INCOMPLETE_HEADER
    }
}
