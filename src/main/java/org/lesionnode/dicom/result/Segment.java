package org.lesionnode.dicom.result;

import java.awt.Color;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.aoju.bus.image.Tag;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.lesion.Location;
import org.lesionnode.result.Result;

/**
 * One segment of a SEG. The SR's group for it has the same tracking identifiers.
 *
 * @param location absent when it holds lesions of any
 */
record Segment(
        int number,
        String label,
        String meaning,
        @Nullable Location location,
        String trackingUid,
        Color colour,
        Supplier<IntStream> voxels) {
    DataSet description(Result result) {
        Algorithm algorithm = new Algorithm(result.inputs());
        DataSet region = Code.BRAIN.item();
        if (location != null) {
            region.items(Tag.AnatomicRegionModifierSequence, Code.of(location).item());
        }
        return new DataSet()
                .integers(Tag.SegmentNumber, number)
                .text(Tag.SegmentLabel, label)
                .text(Tag.SegmentDescription, meaning)
                .text(Tag.TrackingID, label)
                .text(Tag.TrackingUID, trackingUid)
                .items(Tag.SegmentedPropertyCategoryCodeSequence, Code.ABNORMAL_STRUCTURE.item())
                .items(Tag.SegmentedPropertyTypeCodeSequence, Code.LESION.item())
                .items(Tag.AnatomicRegionSequence, region)
                .text(Tag.SegmentAlgorithmType, result.readerChanges() != null ? "SEMIAUTOMATIC" : "AUTOMATIC")
                .text(Tag.SegmentAlgorithmName, algorithm.name())
                .items(
                        Tag.SegmentationAlgorithmIdentificationSequence,
                        new DataSet()
                                .items(Tag.AlgorithmFamilyCodeSequence, Code.ARTIFICIAL_INTELLIGENCE.item())
                                .text(Tag.AlgorithmName, algorithm.name())
                                .text(Tag.AlgorithmVersion, algorithm.version())
                                .text(Tag.AlgorithmParameters, algorithm.parameters()))
                .integers(Tag.RecommendedDisplayCIELabValue, CieLab.of(colour));
    }
}
