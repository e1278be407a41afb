package org.lesionnode.lesion;

/**
 * Names a lesion for as long as it is followed.
 *
 * @param visit the {@link VisitLabel#key} of the visit that gave the name
 * @param number the lesion's number in that visit's findings, or a higher one if only a comparison found it
 */
public record TrackingId(String visit, int number) {
    @Override
    public String toString() {
        return visit + "/" + number;
    }
}
