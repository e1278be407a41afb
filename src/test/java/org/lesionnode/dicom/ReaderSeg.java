package org.lesionnode.dicom;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.VR;
import org.aoju.bus.image.galaxy.io.ImageInputStream;
import org.aoju.bus.image.galaxy.io.ImageOutputStream;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.Side;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;

/** The node's own SEG as a viewer saves it after an edit: with the node's header, and a new SOP Instance UID. */
public final class ReaderSeg {
    private ReaderSeg() {}

    public static Path write(Path study, String reader, BiPredicate<Grid, Integer> marked) throws IOException {
        ChosenSeries chosen = Study.read(study).choose();
        Grid grid = chosen.sources().flair().grid();
        List<Lesion> lesions = Blob.allIn(Mask.of(grid, at -> marked.test(grid, at))).stream()
                .map(blob -> new Lesion(1, blob, Location.SUBCORTICAL, Side.LEFT))
                .toList();
        Findings findings = new Findings(grid, lesions, new Provenance("viewer", "1", "0", List.of()), List.of());
        Path file = Results.write(chosen, findings, Files.createTempDirectory(study.getParent(), "seg"))
                .get(0);
        Relabel.all(List.of(file), Map.of("SOPInstanceUID", Uids.of(file.toString()), "ContentCreatorName", reader));
        return file;
    }

    public static Path edited(Path file, Consumer<Attributes> edit) throws IOException {
        Attributes dataSet;
        try (ImageInputStream in = new ImageInputStream(file.toFile())) {
            dataSet = in.readDataset(-1, -1);
        }
        edit.accept(dataSet);
        try (ImageOutputStream out = new ImageOutputStream(file.toFile())) {
            out.writeDataset(dataSet.createFileMetaInformation(UID.ExplicitVRLittleEndian), dataSet);
        }
        return file;
    }

    public static Path emptied(Path file) throws IOException {
        return edited(
                file, seg -> seg.setBytes(Tag.PixelData, VR.OB, new byte[seg.getSafeBytes(Tag.PixelData).length]));
    }

    public static Path labelled(Path file, String label, String code, String meaning) throws IOException {
        return edited(file, seg -> {
            seg.setString(Tag.SeriesDescription, VR.LO, "Segmentation");
            Attributes segment = seg.getNestedDataset(Tag.SegmentSequence);
            segment.setString(Tag.SegmentLabel, VR.LO, label);
            Attributes type = segment.getNestedDataset(Tag.SegmentedPropertyTypeCodeSequence);
            type.setString(Tag.CodeValue, VR.SH, code);
            type.setString(Tag.CodeMeaning, VR.LO, meaning);
        });
    }

    public static Path spaced(Path file, double millimetres) throws IOException {
        return edited(
                file,
                seg -> seg.getNestedDataset(Tag.SharedFunctionalGroupsSequence)
                        .getNestedDataset(Tag.PixelMeasuresSequence)
                        .setDouble(Tag.PixelSpacing, VR.DS, millimetres, millimetres));
    }

    /** What one of the node's SEGs marks, on the study's FLAIR. */
    public static int[] voxelsOf(Path seg, Path study) {
        return new ReceivedSeg(seg)
                .voxelsOn(Study.read(study).choose().sources().flair())
                .voxels()
                .toArray();
    }
}
