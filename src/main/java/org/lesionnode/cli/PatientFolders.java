package org.lesionnode.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.volume.UnusableInputException;

/** Finds the visits in a folder of patients. A patient who yields none is listed too, with the reason. */
final class PatientFolders {
    private final Path root;
    private final List<Path> ours;
    private final SortedMap<String, VisitSource> visits = new TreeMap<>();

    private PatientFolders(Path root, List<Path> ours) {
        this.root = root;
        this.ours = ours;
    }

    /**
     * Each visit by its name, a path relative to {@code root}.
     *
     * @param ours folders that the batch itself writes to
     */
    static SortedMap<String, VisitSource> search(Path root, List<Path> ours) throws IOException {
        if (!Files.isDirectory(root)) {
            throw new UnusableInputException(root + " is not a folder");
        }
        List<Path> inside = ours.stream()
                .map(PatientFolders::absolute)
                .filter(folder -> !absolute(root).startsWith(folder))
                .toList();
        PatientFolders search = new PatientFolders(absolute(root), inside);
        search.patients().forEach(search::addPatient);
        if (search.visits.isEmpty()) {
            throw new UnusableInputException(root + " holds no patient: each needs a folder of its own");
        }
        return search.visits;
    }

    private static Path absolute(Path path) {
        return path.toAbsolutePath().normalize();
    }

    private List<Path> patients() throws IOException {
        boolean bids = Files.exists(root.resolve("dataset_description.json"));
        try (Stream<Path> children = Files.list(root)) {
            return children.filter(Files::isDirectory)
                    .filter(folder -> ours.stream().noneMatch(own -> own.equals(folder)))
                    .filter(folder -> bids
                            ? folder.getFileName().toString().startsWith("sub-")
                            : !folder.getFileName().toString().matches("\\..*|__MACOSX|derivatives|sourcedata"))
                    .toList();
        }
    }

    private void addPatient(Path patient) {
        String name = root.relativize(patient).toString();
        try (Stream<Path> files = Files.walk(patient, FileVisitOption.FOLLOW_LINKS)) {
            List<ImageName> images = files.filter(file -> ours.stream().noneMatch(file::startsWith))
                    .sorted()
                    .map(ImageName::new)
                    .filter(ImageName::isNifti)
                    .toList();
            Map<Path, List<ImageName>> byFolder = images.stream()
                    .filter(image -> image.isFlair() || image.isT1())
                    .collect(Collectors.groupingBy(image -> image.file().getParent()));
            if (images.isEmpty()) {
                visits.put(name, new VisitSource.DicomStudy(patient));
            } else if (byFolder.isEmpty()) {
                addVisit(patient, List.of());
            }
            byFolder.forEach(this::addVisit);
        } catch (IOException | UncheckedIOException failure) {
            visits.put(name, new VisitSource.Unusable("The folder cannot be read: " + failure.getMessage()));
        }
    }

    private void addVisit(Path folder, List<ImageName> images) {
        String name = root.relativize(folder).toString().replaceFirst("/anat$", "");
        // P14_T1_FLAIR may be a first time point, and T1_FLAIR a T1: such a name is the FLAIR only if no other is.
        boolean anyPlain = images.stream().anyMatch(image -> image.isFlair() && !image.isT1());
        List<ImageName> flairs = images.stream()
                .filter(image -> image.isFlair() && !(anyPlain && image.isT1()))
                .toList();
        List<ImageName> t1s = images.stream()
                .filter(image -> image.isT1() && !flairs.contains(image))
                .toList();
        if (flairs.isEmpty()) {
            visits.put(name, new VisitSource.Unusable("No NIfTI file's name says that it is a FLAIR"));
        } else if (flairs.size() == 1) {
            visits.put(name, paired(flairs.get(0), t1s));
        } else if (flairs.stream().allMatch(ImageName::isBids)) {
            flairs.forEach(flair -> visits.put(name + "/" + flair.stem(), paired(flair, t1s)));
        } else {
            String names = flairs.stream().map(ImageName::stem).collect(Collectors.joining(", "));
            visits.put(name, new VisitSource.Unusable("Several files may be the FLAIR: " + names));
        }
    }

    private static VisitSource paired(ImageName flair, List<ImageName> t1s) {
        Comparator<ImageName> bestFirst = Comparator.comparing(ImageName::isAfterContrast)
                .thenComparingLong(t1 -> -t1.bidsEntities().stream()
                        .filter(flair.bidsEntities()::contains)
                        .count());
        List<ImageName> ranked = t1s.stream().sorted(bestFirst).toList();
        if (ranked.isEmpty()) {
            return new VisitSource.Named(flair.file(), null, List.of());
        }
        boolean tied = ranked.size() > 1 && bestFirst.compare(ranked.get(0), ranked.get(1)) == 0;
        return new VisitSource.Named(
                flair.file(),
                ranked.get(0).file(),
                tied ? List.of("Of several T1 images, the first by name was used.") : List.of());
    }
}
