package org.lesionnode.registration;

import org.lesionnode.volume.Affine;

/**
 * The outcome of a linear registration.
 *
 * @param fixedToMoving sends a point of the fixed image's world to the same anatomy in the moving image's
 * @param information the mutual information that was reached, in nats
 * @param overlap the share of the compared region that the moving image covers
 */
public record Fit(Affine fixedToMoving, double information, double overlap) {
    // A sliver of overlap can share much information by chance.
    double merit() {
        return information * overlap;
    }
}
