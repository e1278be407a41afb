package org.lesionnode.dicom.result;

import org.aoju.bus.image.Tag;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.lesion.Location;

/** All lesions of one location. The SR's group for that location has the same tracking identifiers. */
record Segment(int number, Location location, String trackingUid) {
    static String labelOf(Location location) {
        return location.title() + " lesions";
    }

    DataSet description(Algorithm algorithm) {
        return new DataSet()
                .integers(Tag.SegmentNumber, number)
                .text(Tag.SegmentLabel, labelOf(location))
                .text(Tag.TrackingID, labelOf(location))
                .text(Tag.TrackingUID, trackingUid)
                .items(Tag.SegmentedPropertyCategoryCodeSequence, Code.ABNORMAL_STRUCTURE.item())
                .items(Tag.SegmentedPropertyTypeCodeSequence, Code.LESION.item())
                .items(
                        Tag.AnatomicRegionSequence,
                        Code.BRAIN
                                .item()
                                .items(
                                        Tag.AnatomicRegionModifierSequence,
                                        Code.of(location).item()))
                .text(Tag.SegmentAlgorithmType, "AUTOMATIC")
                .text(Tag.SegmentAlgorithmName, algorithm.name())
                .items(
                        Tag.SegmentationAlgorithmIdentificationSequence,
                        new DataSet()
                                .items(Tag.AlgorithmFamilyCodeSequence, Code.ARTIFICIAL_INTELLIGENCE.item())
                                .text(Tag.AlgorithmName, algorithm.name())
                                .text(Tag.AlgorithmVersion, algorithm.version())
                                .text(Tag.AlgorithmParameters, algorithm.parameters()))
                .integers(Tag.RecommendedDisplayCIELabValue, colour());
    }

    // Vermilion, sky blue, yellow and bluish green: they stand out on grey, and apart for colour-blind readers.
    private int[] colour() {
        return switch (location) {
            case PERIVENTRICULAR -> cieLab(54.2, 43.1, 63.4);
            case JUXTACORTICAL -> cieLab(69.8, -12.0, -34.5);
            case SUBCORTICAL -> cieLab(89.1, -13.3, 76.0);
            case INFRATENTORIAL -> cieLab(57.7, -45.6, 12.4);
        };
    }

    // PS3.3 C.10.7.1.1
    private static int[] cieLab(double lightness, double a, double b) {
        return new int[] {
            (int) Math.round(lightness * 0xFFFF / 100),
            (int) Math.round((a + 128) * 0xFFFF / 255),
            (int) Math.round((b + 128) * 0xFFFF / 255)
        };
    }
}
