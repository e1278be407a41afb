package org.lesionnode.cli.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Causes;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.volume.UnusableInputException;

/** Finds the visits in a folder of patients. A patient who yields none is listed too, with the reason. */
public final class PatientFolders {
    private final Path root;
    private final List<Path> ours;
    private final WantedSeries wanted;
    private final SortedMap<String, VisitSource> visits = new TreeMap<>();

    private PatientFolders(Path root, List<Path> ours, WantedSeries wanted) {
        this.wanted = wanted;
        this.root = root;
        this.ours = ours;
    }

    /**
     * Each visit by its name, a path relative to {@code root}.
     *
     * @param ours folders that the batch itself writes to
     */
    public static SortedMap<String, VisitSource> search(Path root, List<Path> ours, WantedSeries wanted)
            throws IOException {
        if (!Files.isDirectory(root)) {
            throw new UnusableInputException(root + " is not a folder");
        }
        List<Path> inside = ours.stream()
                .map(PatientFolders::absolute)
                .filter(folder -> !absolute(root).startsWith(folder))
                .toList();
        PatientFolders search = new PatientFolders(absolute(root), inside, wanted);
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
                    .filter(image -> image.isFlair() || image.isT1() || (wanted.t2() && image.isT2()))
                    .collect(Collectors.groupingBy(image -> image.file().getParent()));
            if (images.isEmpty()) {
                visits.put(name, new VisitSource.DicomStudy(patient, wanted));
            } else if (byFolder.isEmpty()) {
                addVisit(patient, List.of());
            }
            byFolder.forEach(this::addVisit);
        } catch (IOException | UncheckedIOException failure) {
            visits.put(name, new VisitSource.Unusable("The folder cannot be read: " + Causes.of(failure)));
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
        List<ImageName> t2s = images.stream().filter(ImageName::isT2).toList();
        if (flairs.isEmpty()) {
            visits.put(name, new VisitSource.Unusable("No NIfTI file's name says that it is a FLAIR"));
        } else if (flairs.size() == 1) {
            visits.put(name, paired(flairs.get(0), t1s, t2s));
        } else if (flairs.stream().allMatch(ImageName::isBids)) {
            flairs.forEach(flair -> visits.put(name + "/" + flair.stem(), paired(flair, t1s, t2s)));
        } else {
            String names = flairs.stream().map(ImageName::stem).collect(Collectors.joining(", "));
            visits.put(name, new VisitSource.Unusable("Several files may be the FLAIR: " + names));
        }
    }

    private VisitSource paired(ImageName flair, List<ImageName> t1s, List<ImageName> t2s) {
        List<String> warnings = new ArrayList<>();
        ImageName t1 = best("T1", t1s, flair, warnings);
        ImageName t2 = best("T2", t2s, flair, warnings);
        return new VisitSource.Named(
                flair.file(),
                t1 == null ? null : t1.file(),
                t2 == null ? null : t2.file(),
                t1 != null && t1.isUni(),
                warnings);
    }

    private @Nullable ImageName best(String sequence, List<ImageName> images, ImageName flair, List<String> warnings) {
        Comparator<ImageName> bestFirst = Comparator.comparing(
                        (ImageName image) -> image.isUni() != wanted.prefersMp2rage())
                .thenComparing(ImageName::isAfterContrast)
                .thenComparingLong(image -> -image.bidsEntities().stream()
                        .filter(flair.bidsEntities()::contains)
                        .count());
        List<ImageName> ranked = images.stream().sorted(bestFirst).toList();
        if (ranked.size() > 1 && bestFirst.compare(ranked.get(0), ranked.get(1)) == 0) {
            warnings.add("Of several " + sequence + " images, the first by name was used.");
        }
        return ranked.isEmpty() ? null : ranked.get(0);
    }
}
