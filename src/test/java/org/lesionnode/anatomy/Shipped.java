package org.lesionnode.anatomy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.lesionnode.Needs;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** The shipped atlas and what is built on it, loaded once for all tests, and the real patients. */
public final class Shipped {
    public static final Atlas ATLAS = Atlas.load(Path.of("atlas"));
    public static final SimulatedPatient PATIENT = SimulatedPatient.from(ATLAS);
    static final Alignment ALIGNMENT = new Alignment(ATLAS);
    static final BrainExtraction EXTRACTION = new BrainExtraction(ATLAS, ALIGNMENT);

    private Shipped() {}

    /** A patient's image or mask, or null when the patient has none. */
    public static Volume image(String patient, String name) {
        Path file = Needs.shared("data/" + patient).resolve(name + ".nii.gz");
        return Files.exists(file) ? Nifti.read(file) : null;
    }

    /** The image as a surface coil at this place would see it: about 2.7 times as bright near it as far from it. */
    public static Volume nearACoil(Volume image, Vec3 coil) {
        Grid grid = image.grid();
        return Volume.of(
                grid, at -> image.get(at) / (1 + Math.pow(grid.position(at).distanceTo(coil) / 135, 2)));
    }

    public static double dice(Mask a, Mask b) {
        return 2.0 * a.and(b).count() / (a.count() + b.count());
    }

    static Brain brainOf(AlignedHead head) {
        try (ModelPack pack = ModelPack.load(Path.of("models/brain"), Manifest.Target.BRAIN, new Engine(2))) {
            return EXTRACTION.withNetwork(head, pack);
        }
    }
}
