package org.lesionnode.dicom.series;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lesionnode.Internal;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.volume.UnusableInputException;

/**
 * What lies below a folder, however its files are named and arranged.
 *
 * @param series in the order of their numbers
 * @param unreadable a sentence for each file that claims to be DICOM and cannot be read
 */
public record Folder(List<Series> series, List<String> unreadable) {
    public static Folder read(Path folder) {
        Map<List<String>, List<Instance>> bySeries = new HashMap<>();
        List<String> unreadable = new ArrayList<>();
        List<Path> files =
                filesBelow(isDicomdir(folder) ? folder.toAbsolutePath().resolveSibling(".") : folder);
        for (Path file : files) {
            try {
                Instance instance = Instance.read(file);
                bySeries.computeIfAbsent(List.of(instance.studyUid(), instance.seriesUid()), key -> new ArrayList<>())
                        .add(instance);
            } catch (UnusableInputException failure) {
                if (DicomFile.claimsToBeOne(file)) {
                    unreadable.add(String.valueOf(failure.getMessage()));
                }
            }
        }
        if (bySeries.isEmpty()) {
            throw new UnusableInputException(
                    !unreadable.isEmpty()
                            ? unreadable.get(0)
                            : files.stream().anyMatch(Folder::isArchive)
                                    ? "The images seem to be in an archive, such as a ZIP file: unpack it first"
                                    : "The folder holds no DICOM file");
        }
        return new Folder(
                SeriesJoining.joined(bySeries.values().stream()
                        .map(Series::of)
                        .sorted(Comparator.comparingInt(Series::number).thenComparing(Series::uid))
                        .toList()),
                List.copyOf(unreadable));
    }

    private static List<Path> filesBelow(Path folder) {
        if (!Files.exists(folder)) {
            throw new UnusableInputException("There is no folder " + folder);
        }
        try (Stream<Path> paths = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            return paths.filter(Files::isRegularFile)
                    .filter(Folder::isContent)
                    .sorted()
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    // Hidden files are half-written ones, or the "._" companions that macOS leaves.
    private static boolean isContent(Path file) {
        String name = file.getFileName().toString();
        return !name.startsWith(".") && !isDicomdir(file);
    }

    /** Whether {@link #read} is the one to read it, or to refuse it. */
    @Internal
    public static boolean isMeantBy(Path path) {
        return Files.isDirectory(path) || isDicomdir(path) || isArchive(path);
    }

    private static boolean isDicomdir(Path path) {
        return Files.isRegularFile(path) && path.getFileName().toString().equalsIgnoreCase("DICOMDIR");
    }

    private static boolean isArchive(Path path) {
        return path.toString().matches("(?is).*\\.(zip|7z|rar|iso|tgz|tar(\\.\\w+)?)");
    }
}
