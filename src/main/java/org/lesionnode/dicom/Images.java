package org.lesionnode.dicom;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.lesionnode.dicom.series.Folder;
import org.lesionnode.dicom.series.Series;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** Reads one series as a volume, whatever its weighting. */
public final class Images {
    private Images() {}

    /**
     * The volume has x along columns, y along rows and z along the slices, with Rescale Slope and Intercept applied.
     *
     * @param folder holds one series of images, at any depth; or is itself one multi-frame file
     * @throws UnusableInputException naming the cause, when a file is damaged or the images form no regular stack
     */
    public static Volume readVolume(Path folder) {
        return seriesIn(folder).stack().read();
    }

    static Series seriesIn(Path folder) {
        Folder found = Folder.read(folder);
        if (!found.unreadable().isEmpty()) {
            throw new UnusableInputException(found.unreadable().get(0));
        }
        List<Series> images = found.series().stream()
                .filter(series -> series.frameCount() > 0)
                .toList();
        // An earlier run's output may lie below the images.
        if (!images.stream().allMatch(Images::isOwnResult)) {
            images = images.stream().filter(series -> !isOwnResult(series)).toList();
        }
        if (images.isEmpty()) {
            throw new UnusableInputException("The folder holds DICOM files, but no image");
        }
        if (images.size() > 1) {
            throw new UnusableInputException("The folder must hold one series of images, but holds "
                    + images.stream().map(Series::name).collect(Collectors.joining(", ")));
        }
        return withoutStrays(images.get(0));
    }

    /** For a series that is named as the T1: of several echoes, the first. */
    static Series firstEchoIn(Path folder) {
        Series whole = seriesIn(folder);
        List<Series> parts = whole.parts();
        boolean echoes = parts.stream()
                        .map(part -> part.protocol().number("EchoTime"))
                        .distinct()
                        .count()
                == parts.size();
        return echoes
                ? Collections.min(
                        parts,
                        Comparator.comparingDouble(part -> part.protocol().number("EchoTime")))
                : whole;
    }

    /** Such as the planning image that a scanner puts before a reformat. Several stacks are left to be refused. */
    private static Series withoutStrays(Series whole) {
        return whole.parts().stream()
                .filter(part ->
                        !part.equals(whole) && part.frameCount() >= 0.8 * whole.frameCount() && formsStack(part))
                .findFirst()
                .orElse(whole);
    }

    private static boolean formsStack(Series series) {
        try {
            return !series.stack().slices().isEmpty();
        } catch (UnusableInputException irregular) {
            return false;
        }
    }

    private static boolean isOwnResult(Series series) {
        return series.protocol().text("Manufacturer").equals(Provenance.ALGORITHM_NAME);
    }
}
