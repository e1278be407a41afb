package org.lesionnode.cli.segment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lesionnode.analysis.Located;
import org.lesionnode.analysis.Segmentation;
import org.lesionnode.analysis.Visit;
import org.lesionnode.inference.Prediction;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** What led to a visit's results, with the names and the MNI grid of LST-AI's {@code --temp} folder. */
record IntermediateFiles(Path folder, Segmentation found) {
    private static final Grid MNI = Grid.upright(193, 229, 193, 1, new Vec3(-96, -132, -78));

    void writeImages(Visit visit) throws IOException {
        Mask brain = Resampling.mask(found.brain().mask(), MNI);
        Nifti.write(brain, file("mni_brainmask"));
        Nifti.write(lesionsInMni(), file("mni_seg-lst"));
        Nifti.write(found.mask(), file("flair_seg-lst"));
        Mask brainInFlair =
                writeSequence("flair", "FLAIR", visit.flair(), found.head().flair(), brain);
        Volume t1 = visit.t1();
        Volume alignedT1 = found.head().t1();
        if (t1 != null && alignedT1 != null) {
            writeSequence("t1w", "T1w", t1, alignedT1, brain);
            writeWithAndWithoutSkull("flair", "T1w", found.toFlairGrid(alignedT1), brainInFlair);
        }
    }

    void writeLocations(Located located) throws IOException {
        Affine toMni = found.head().flairToMni();
        Volume labels = located.findings().locationLabels();
        Nifti.writeLabels(labels, file("flair_desc-annotated_seg-lst"));
        Nifti.writeLabels(labelsInMni(labels.movedBy(toMni)), file("mni_desc-annotated_seg-lst"));
        Volume regions = located.anatomy().regions();
        Nifti.writeLabels(Resampling.nearest(regions, MNI), file("mni_regions"));
        Nifti.writeLabels(
                Resampling.nearest(regions.movedBy(toMni.inverse()), found.flairGrid()), file("flair_regions"));
    }

    void writeProbabilities(Prediction prediction) throws IOException {
        writeProbability("", prediction.mean());
        for (int at = 0; at < prediction.members().size(); at++) {
            writeProbability("_" + (at + 1), prediction.members().get(at));
        }
    }

    private void writeProbability(String member, Volume map) throws IOException {
        Nifti.write(Resampling.linear(map, MNI), file("mni_seg-lst_prob" + member));
        // Only here does LST-AI spell the space in capitals.
        Nifti.write(found.toFlairGrid(map), file("FLAIR_seg-lst_prob" + member));
    }

    // Exactly the voxels of the plain mask in MNI space. Each has a labelled voxel among those it was read from.
    private Volume labelsInMni(Volume labels) {
        Mask marked = lesionsInMni();
        Grid grid = labels.grid();
        Affine toVoxels = grid.toWorld().inverse();
        Volume inMni = Volume.zeros(MNI);
        marked.voxels().forEach(index -> {
            Vec3 at = toVoxels.apply(MNI.position(index));
            for (int corner = 0; corner < 8; corner++) {
                int x = (int) Math.floor(at.x()) + (corner & 1);
                int y = (int) Math.floor(at.y()) + (corner >> 1 & 1);
                int z = (int) Math.floor(at.z()) + (corner >> 2);
                if (grid.contains(x, y, z) && labels.get(x, y, z) > 0) {
                    inMni.values()[index] = labels.get(x, y, z);
                }
            }
        });
        return inMni;
    }

    private Mask writeSequence(String space, String sequence, Volume scanned, Volume aligned, Mask brain)
            throws IOException {
        Affine fromMni = aligned.grid().toWorld().inverse().then(scanned.grid().toWorld());
        Files.write(folder.resolve("affine_" + space + "_to_mni.mat"), matrix(fromMni));
        Mask brainThere = Resampling.mask(brain.movedBy(fromMni), scanned.grid());
        Nifti.write(brainThere, file(space + "_brainmask"));
        writeWithAndWithoutSkull(space, sequence, scanned, brainThere);
        writeWithAndWithoutSkull("mni", sequence, Resampling.smooth(aligned, MNI), brain);
        return brainThere;
    }

    private void writeWithAndWithoutSkull(String space, String sequence, Volume image, Mask brain) throws IOException {
        Nifti.write(image, file(space + "_" + sequence));
        Nifti.write(image.within(brain), file(space + "_desc-stripped_" + sequence));
    }

    // As greedy has it: the matrix that reslices into MNI space sends MNI coordinates to the scanner's.
    private static List<String> matrix(Affine map) {
        List<String> rows = new ArrayList<>();
        for (int row = 0; row < 3; row++) {
            rows.add(String.format(
                    Locale.ROOT,
                    "%.8f %.8f %.8f %.8f",
                    map.xAxis().get(row),
                    map.yAxis().get(row),
                    map.zAxis().get(row),
                    map.origin().get(row)));
        }
        rows.add("0 0 0 1");
        return rows;
    }

    private Mask lesionsInMni() {
        return Resampling.mask(found.maskInMni(), MNI);
    }

    private Path file(String name) {
        return folder.resolve("sub-X_ses-Y_space-" + name + ".nii.gz");
    }
}
