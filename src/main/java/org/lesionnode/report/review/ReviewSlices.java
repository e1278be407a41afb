package org.lesionnode.report.review;

import java.awt.image.BufferedImage;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.picture.View;
import org.lesionnode.volume.Grid;

/** The slices for the review page, in one ZIP file. Each has a byte for each voxel of the FLAIR, and after a comparison of the prior and the subtraction too. */
public final class ReviewSlices {
    public static final String FILE = "review-slices.zip";

    private ReviewSlices() {}

    static Path write(Grid grid, List<Function<View, BufferedImage>> images, Path folder) throws IOException {
        Path file = folder.resolve(FILE);
        byte[] greys = new byte[grid.stride(2)];
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            zip.setLevel(Deflater.BEST_SPEED);
            for (int z = 0; z < grid.nz(); z++) {
                zip.putNextEntry(new ZipEntry(String.valueOf(z)));
                for (Function<View, BufferedImage> image : images) {
                    int[] pixels = Raster.pixelsOf(
                            image.apply(new View(grid, z, 0, 0, grid.nx(), grid.ny(), grid.nx(), grid.ny())));
                    for (int at = 0; at < greys.length; at++) {
                        greys[at] = (byte) pixels[at];
                    }
                    zip.write(greys);
                }
            }
        }
        return file;
    }

    /** Empty if there is no such slice. */
    public static Optional<byte[]> read(Path folder, int z) throws IOException {
        try (ZipFile zip = new ZipFile(folder.resolve(FILE).toFile())) {
            ZipEntry entry = zip.getEntry(String.valueOf(z));
            return entry == null
                    ? Optional.empty()
                    : Optional.of(zip.getInputStream(entry).readAllBytes());
        } catch (NoSuchFileException missing) {
            return Optional.empty();
        }
    }
}
