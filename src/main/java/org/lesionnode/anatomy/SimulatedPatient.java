package org.lesionnode.anatomy;

import java.util.List;
import java.util.Random;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * A head made from the atlas, for the demo and for tests: a skull and scalp, lesions in all four locations, a bias field and
 * noise, lying askew in the scanner. It is the same every time.
 *
 * @param lesions the painted lesions, on the FLAIR's grid
 */
public record SimulatedPatient(Volume flair, Volume t1, Mask lesions) {
    /** From MNI space to the scanner's world: a smaller brain than the template's, a little turned. */
    public static final Affine POSE = Affine.scaling(0.92, 0.92, 0.9)
            .then(Affine.rotation(new Vec3(0.12, -0.04, 0.07)))
            .withOrigin(new Vec3(3, 16, -4));

    private record Spot(Vec3 centre, Vec3 radii) {
        double share(Vec3 point) {
            Vec3 offset = point.minus(centre);
            double reach = new Vec3(offset.x() / radii.x(), offset.y() / radii.y(), offset.z() / radii.z()).length();
            return Math.max(0, Math.min(1, 0.5 + 3 * (1 - reach)));
        }
    }

    /** The largest is on the left. */
    private static final List<Spot> SPOTS = List.of(
            new Spot(new Vec3(-24, -22, 28), new Vec3(8, 7, 6)),
            new Spot(new Vec3(20, 26, 10), new Vec3(6, 6, 5)),
            new Spot(new Vec3(33, -48, 14), new Vec3(6, 6, 5)),
            new Spot(new Vec3(-22, 12, 34), new Vec3(3.5, 4, 3.5)),
            new Spot(new Vec3(27, -12, 32), new Vec3(4, 4, 4)),
            new Spot(new Vec3(-17, -8, 58), new Vec3(5, 5, 5)),
            new Spot(new Vec3(17, -42, -36), new Vec3(5, 5, 4.5)));

    /** The largest has yet to grow and the third to appear, and one is there that will resolve. */
    private static final List<Spot> EARLIER_SPOTS = List.of(
            new Spot(SPOTS.get(0).centre(), new Vec3(6, 5, 4.5)),
            SPOTS.get(1),
            SPOTS.get(3),
            SPOTS.get(4),
            SPOTS.get(5),
            SPOTS.get(6),
            new Spot(new Vec3(-31, -52, 16), new Vec3(4, 4, 4)));

    /** What differs between visits. */
    private record Session(List<Spot> spots, Affine pose, long seed) {}

    private record TissueLevels(double csf, double grey, double white, double lesion, double scalp) {}

    private static final TissueLevels FLAIR = new TissueLevels(50, 520, 420, 780, 600);
    private static final TissueLevels T1 = new TissueLevels(130, 480, 700, 470, 950);
    private static final double NOISE = 12;

    public static SimulatedPatient from(Atlas atlas) {
        return at(new Session(SPOTS, POSE, 0), atlas);
    }

    /** The same head at an earlier visit, lying otherwise and with other noise. */
    public static SimulatedPatient earlier(Atlas atlas) {
        Affine moved = Affine.rotation(new Vec3(-0.07, 0.03, -0.09)).withOrigin(new Vec3(-2, -3, 2));
        return at(new Session(EARLIER_SPOTS, POSE.then(moved), 1), atlas);
    }

    private static SimulatedPatient at(Session session, Atlas atlas) {
        Grid mni = atlas.grid();
        Grid padded = mni.box(-8, -8, -8, mni.nx() + 16, mni.ny() + 16, mni.nz() + 16);
        Volume lesions =
                Volume.of(mni, at -> atlas.white().get(at) > 0.3 ? spotShare(session.spots(), mni.position(at)) : 0);
        Volume scalp = scalp(Resampling.mask(atlas.brain(), padded));
        Grid flairGrid = scannerGrid(176, 216, 176, 0);
        Volume flair = scan(paint(atlas, lesions, FLAIR), scalp, FLAIR, flairGrid, session);
        Volume t1 = scan(paint(atlas, lesions, T1), scalp, T1, scannerGrid(176, 224, 184, 0.4), session);
        return new SimulatedPatient(
                flair,
                t1,
                Resampling.linear(lesions.movedBy(session.pose()), flairGrid).above(0.5));
    }

    private static double spotShare(List<Spot> spots, Vec3 point) {
        double share = 0;
        for (Spot spot : spots) {
            share = Math.max(share, spot.share(point));
        }
        return share;
    }

    // Two shells of the blurred brain leave a dark skull between the brain and the scalp.
    private static Volume scalp(Mask brain) {
        Mask rounded = Morphology.close(Resampling.shrink(brain.toVolume(), 2).above(0.5), 4);
        Volume depth = Resampling.linear(Filters.gaussian(rounded.toVolume(), 8), brain.grid());
        return Filters.gaussian(
                Mask.of(brain.grid(), at -> depth.get(at) < 0.16 && depth.get(at) > 0.04)
                        .toVolume(),
                1);
    }

    private static Volume paint(Atlas atlas, Volume lesions, TissueLevels contrast) {
        return Volume.of(atlas.grid(), at -> {
            double grey = atlas.grey().get(at);
            double white = atlas.white().get(at);
            double tissue = grey * contrast.grey + white * contrast.white + (1 - grey - white) * contrast.csf;
            return atlas.brain().get(at) ? tissue + lesions.get(at) * (contrast.lesion - tissue) : 0;
        });
    }

    // Axial slices as a scanner lays them: rows run to the patient's left, columns to the back.
    private static Grid scannerGrid(int nx, int ny, int nz, double offsetMm) {
        Vec3 origin = new Vec3(nx / 2.0 + offsetMm, ny / 2.0 + offsetMm, -nz / 2.0 + offsetMm);
        return new Grid(nx, ny, nz, Affine.scaling(-1, -1, 1).withOrigin(origin));
    }

    private static Volume scan(Volume brain, Volume scalp, TissueLevels contrast, Grid grid, Session session) {
        Volume brainThere = Resampling.linear(brain.movedBy(session.pose()), grid);
        Volume scalpThere = Resampling.linear(scalp.movedBy(session.pose()), grid);
        Random random = new Random((long) contrast.white + session.seed());
        float[] values = new float[grid.voxelCount()];
        for (int at = 0; at < values.length; at++) {
            double biasField = 0.94 + 0.12 * grid.y(at) / grid.ny();
            double signal = Math.max(brainThere.get(at), contrast.scalp * scalpThere.get(at));
            values[at] = (float) Math.rint(Math.abs(signal * biasField + NOISE * random.nextGaussian()));
        }
        return new Volume(grid, values);
    }
}
