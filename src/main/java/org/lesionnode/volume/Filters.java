package org.lesionnode.volume;

import java.util.Arrays;

/** Separable smoothing. The border's values are taken to go on beyond it. */
public final class Filters {
    private static final double NEGLIGIBLE_SIGMA_VOXELS = 0.3;

    private Filters() {}

    public static Volume gaussian(Volume volume, double sigmaMm) {
        Volume result = volume;
        for (int axis = 0; axis < 3; axis++) {
            double sigma = sigmaMm / volume.grid().spacingMm(axis);
            result = sigma < NEGLIGIBLE_SIGMA_VOXELS ? result : convolve(result, axis, gaussianKernel(sigma));
        }
        return result;
    }

    /** The Gaussian mean of the mask's voxels nearby, also outside the mask; zero where none is in reach. */
    public static Volume meanWithin(Volume image, Mask mask, double sigmaMm) {
        Volume sum = gaussian(image.within(mask), sigmaMm);
        Volume weight = gaussian(mask.toVolume(), sigmaMm);
        return Volume.of(image.grid(), at -> weight.get(at) > 0 ? sum.get(at) / weight.get(at) : 0);
    }

    /** The mean over a cube that reaches {@code radius} voxels each way. */
    public static Volume mean(Volume volume, int radius) {
        float[] kernel = new float[2 * radius + 1];
        Arrays.fill(kernel, 1f / kernel.length);
        return convolve(convolve(convolve(volume, 0, kernel), 1, kernel), 2, kernel);
    }

    private static float[] gaussianKernel(double sigma) {
        int radius = (int) Math.ceil(2.5 * sigma);
        double[] weights = new double[2 * radius + 1];
        Arrays.setAll(weights, tap -> StrictMath.exp(-0.5 * (tap - radius) * (tap - radius) / (sigma * sigma)));
        double sum = Arrays.stream(weights).sum();
        float[] kernel = new float[weights.length];
        for (int tap = 0; tap < kernel.length; tap++) {
            kernel[tap] = (float) (weights[tap] / sum);
        }
        return kernel;
    }

    // Each tap's neighbours are copied to a slice of their own: the JIT vectorises only loops with equal indices.
    private static Volume convolve(Volume volume, int axis, float[] kernel) {
        Grid grid = volume.grid();
        int area = grid.nx() * grid.ny();
        float[] result = new float[grid.voxelCount()];
        int slabs = Math.min(grid.nz(), 8);
        Parallel.forEach(slabs, slab -> {
            float[] sum = new float[area];
            float[] neighbours = new float[area];
            for (int z = slab * grid.nz() / slabs; z < (slab + 1) * grid.nz() / slabs; z++) {
                Arrays.fill(sum, 0);
                for (int tap = 0; tap < kernel.length; tap++) {
                    copyShifted(volume, z, axis, tap - kernel.length / 2, neighbours);
                    addScaled(sum, neighbours, kernel[tap]);
                }
                System.arraycopy(sum, 0, result, z * area, area);
            }
        });
        return new Volume(grid, result);
    }

    private static void copyShifted(Volume volume, int z, int axis, int shift, float[] slice) {
        Grid grid = volume.grid();
        float[] values = volume.values();
        int nx = grid.nx();
        if (axis == 2) {
            System.arraycopy(values, clamp(z + shift, grid.nz()) * slice.length, slice, 0, slice.length);
            return;
        }
        int cut = axis == 0 ? Math.min(nx, Math.abs(shift)) : 0;
        for (int y = 0; y < grid.ny(); y++) {
            int from = grid.index(0, axis == 1 ? clamp(y + shift, grid.ny()) : y, z);
            int to = y * nx;
            if (shift < 0) {
                System.arraycopy(values, from, slice, to + cut, nx - cut);
                Arrays.fill(slice, to, to + cut, values[from]);
            } else {
                System.arraycopy(values, from + cut, slice, to, nx - cut);
                Arrays.fill(slice, to + nx - cut, to + nx, values[from + nx - 1]);
            }
        }
    }

    private static void addScaled(float[] sum, float[] values, float weight) {
        for (int index = 0; index < sum.length; index++) {
            sum[index] += weight * values[index];
        }
    }

    private static int clamp(int index, int size) {
        return Math.max(0, Math.min(size - 1, index));
    }
}
