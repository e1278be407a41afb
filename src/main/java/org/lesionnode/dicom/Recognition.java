package org.lesionnode.dicom;

/**
 * A series' weighting, with the reason in words.
 *
 * @param basis what the judgement rests on
 */
record Recognition(Weighting weighting, Basis basis, String reason) {
    /** The most trusted first. */
    enum Basis {
        SITE_RULE,
        PHYSICS,
        /** The header lacks a value that the physics would need. */
        INCOMPLETE_HEADER
    }
}
