package org.lesionnode.report.picture;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Volume;

/** Shows a FLAIR with one window for all its slices, in which the brain is mid-grey however bright the scalp is. */
public final class Greys {
    private static final int SAMPLES = 50_000;

    /** White, in parts of the brain's median. */
    @Internal
    public static final double WHITE_OVER_BRAIN = 2.1;

    /** White in a subtraction, in parts of grey matter's mean. */
    @Internal
    public static final double WHITE_DIFFERENCE = 0.5;

    private static final int TISSUE_GREY = 60;

    private final Volume flair;
    private final float black;
    private final float gain;
    private final Rectangle2D head;
    private final int firstSlice;
    private final int endSlice;

    public Greys(Volume flair) {
        this.flair = flair;
        Grid grid = flair.grid();
        // An odd step does not keep to the same columns.
        int step = grid.voxelCount() / SAMPLES | 1;
        int[] samples = IntStream.iterate(0, at -> at < grid.voxelCount(), at -> at + step)
                .toArray();
        double[] all = Arrays.stream(samples).mapToDouble(flair::get).sorted().toArray();
        double darkest = all[all.length / 100];
        double tissue = darkest + 0.1 * (all[all.length - 1 - all.length / 100] - darkest);
        double[] brain = Arrays.stream(samples)
                .filter(at -> isCentral(grid.x(at), grid.nx()) && isCentral(grid.y(at), grid.ny()))
                .mapToDouble(flair::get)
                .filter(value -> value > tissue)
                .sorted()
                .toArray();
        black = (float) darkest;
        gain = brain.length == 0 ? 1 : (float) (255 / (WHITE_OVER_BRAIN * (brain[brain.length / 2] - darkest)));
        int[] bright = Arrays.stream(samples)
                .filter(at -> (flair.get(at) - black) * gain > TISSUE_GREY)
                .toArray();
        head = bright.length == 0 ? new Rectangle2D.Double(0, 0, grid.nx(), grid.ny()) : boundsOf(grid, bright);
        firstSlice = bright.length == 0 ? 0 : grid.z(bright[bright.length / 1000]);
        endSlice = bright.length == 0 ? grid.nz() : grid.z(bright[bright.length - 1 - bright.length / 1000]) + 1;
    }

    private Greys(Volume image, double black, double white) {
        flair = image;
        this.black = (float) black;
        gain = (float) (255 / (white - black));
        head = new Rectangle2D.Double(0, 0, image.grid().nx(), image.grid().ny());
        firstSlice = 0;
        endSlice = image.grid().nz();
    }

    /** One window for both visits. */
    static Greys ofMatched(Volume brain) {
        return new Greys(brain, 0, WHITE_OVER_BRAIN * ScannedBrain.MEDIAN);
    }

    static Greys ofDifference(Volume difference) {
        return new Greys(difference, -WHITE_DIFFERENCE, WHITE_DIFFERENCE);
    }

    // Stray specks of noise are left out.
    private static Rectangle2D boundsOf(Grid grid, int[] voxels) {
        int[] xs = Arrays.stream(voxels).map(grid::x).sorted().toArray();
        int[] ys = Arrays.stream(voxels).map(grid::y).sorted().toArray();
        int first = voxels.length / 1000;
        int last = voxels.length - 1 - first;
        return new Rectangle2D.Double(xs[first], ys[first], xs[last] - xs[first] + 1, ys[last] - ys[first] + 1);
    }

    /** The part of the slices that the head takes, in voxels. */
    public Rectangle2D head() {
        return head.getFrame();
    }

    /** Those that show the head; a stack may be padded with empty ones. */
    @Internal
    public List<Integer> headSlices() {
        return IntStream.range(firstSlice, endSlice).boxed().toList();
    }

    private static boolean isCentral(int position, int size) {
        return position >= size / 4 && position <= 3 * size / 4;
    }

    public BufferedImage of(View view) {
        return of(view, 0);
    }

    /** Black beyond the slice, and in so many more rows below. */
    BufferedImage of(View view, int moreRows) {
        Grid grid = flair.grid();
        int columns = view.columns();
        BufferedImage image = Raster.black(columns, view.rows() + moreRows);
        int[] pixels = Raster.pixelsOf(image);
        int first = (int) Math.max(0, Math.ceil(view.columnOf(0) - 0.5));
        int end = (int) Math.min(columns, Math.ceil(view.columnOf(grid.nx()) - 0.5));
        float[] xs = new float[columns];
        for (int column = first; column < end; column++) {
            xs[column] = centred(view.xOf(column), grid.nx());
        }
        float[] line = new float[grid.nx() + 1];
        for (int row = 0; row < view.rows(); row++) {
            if (view.yOf(row) >= 0 && view.yOf(row) < grid.ny()) {
                readLine(view.z(), centred(view.yOf(row), grid.ny()), line);
                for (int column = first; column < end; column++) {
                    int x = (int) xs[column];
                    int grey = (int) (line[x] + (xs[column] - x) * (line[x + 1] - line[x]));
                    pixels[row * columns + column] = 0x010101 * Math.max(0, Math.min(255, grey));
                }
            }
        }
        return image;
    }

    private static float centred(double fromEdge, int size) {
        return (float) Math.max(0, Math.min(size - 1, fromEdge - 0.5));
    }

    private void readLine(int z, float y, float[] line) {
        Grid grid = flair.grid();
        float[] values = flair.values();
        int above = (int) y;
        int upper = grid.index(0, above, z);
        int lower = grid.index(0, Math.min(above + 1, grid.ny() - 1), z);
        for (int x = 0; x < grid.nx(); x++) {
            float value = values[upper + x] + (y - above) * (values[lower + x] - values[upper + x]);
            line[x] = (value - black) * gain + 0.5f;
        }
    }
}
