package org.lesionnode.dicom;

import java.nio.file.Path;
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
        return images.get(0);
    }

    private static boolean isOwnResult(Series series) {
        return series.protocol().text("Manufacturer").equals(Provenance.ALGORITHM_NAME);
    }
}
