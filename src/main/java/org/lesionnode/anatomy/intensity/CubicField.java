package org.lesionnode.anatomy.intensity;

import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.LeastSquares;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** A bias field whose logarithm is a cubic polynomial over a grid. */
public final class CubicField {
    private static final int DEGREE = 3;
    public static final int TERMS = (DEGREE + 1) * (DEGREE + 2) * (DEGREE + 3) / 6;
    private static final int STEP_VOXELS = 4;
    /** Beyond the brain a polynomial runs away. */
    private static final double LARGEST_LOG = 1.2;

    private CubicField() {}

    /** The monomials at a voxel. The constant comes first. */
    public static double[] termsAt(Grid grid, int voxel) {
        return terms(grid, grid.x(voxel), grid.y(voxel), grid.z(voxel));
    }

    /** Divides the image by the field with these weights. The grid's centre keeps its brightness. */
    public static Volume removedFrom(Volume image, double[] weights) {
        Grid grid = image.grid();
        Grid coarse = new Grid(
                grid.nx() / STEP_VOXELS + 2,
                grid.ny() / STEP_VOXELS + 2,
                grid.nz() / STEP_VOXELS + 2,
                Affine.scaling(STEP_VOXELS, STEP_VOXELS, STEP_VOXELS).then(grid.toWorld()));
        Volume gain = Resampling.linear(
                Volume.of(coarse, at -> {
                    double[] here = terms(
                            grid, coarse.x(at) * STEP_VOXELS, coarse.y(at) * STEP_VOXELS, coarse.z(at) * STEP_VOXELS);
                    double log = LeastSquares.predict(weights, here) - weights[0];
                    return StrictMath.exp(-Math.max(-LARGEST_LOG, Math.min(LARGEST_LOG, log)));
                }),
                grid);
        return Volume.of(grid, at -> image.get(at) * gain.get(at));
    }

    private static double[] terms(Grid grid, int i, int j, int k) {
        double x = 2.0 * i / grid.nx() - 1;
        double y = 2.0 * j / grid.ny() - 1;
        double z = 2.0 * k / grid.nz() - 1;
        double[] terms = new double[TERMS];
        int term = 0;
        double ofX = 1;
        for (int a = 0; a <= DEGREE; a++, ofX *= x) {
            double ofXy = ofX;
            for (int b = 0; a + b <= DEGREE; b++, ofXy *= y) {
                double ofXyz = ofXy;
                for (int c = 0; a + b + c <= DEGREE; c++, ofXyz *= z) {
                    terms[term++] = ofXyz;
                }
            }
        }
        return terms;
    }
}
