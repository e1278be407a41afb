package org.lesionnode.node.backup;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.DurableFiles;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.CatalogueCopy;
import org.lesionnode.volume.UnusableInputException;

/** Writes a data folder to one ZIP file. The queues stay out: the catalogue says all that they hold. */
public final class Backup {
    public record BackupContents(int visits, int studies) {}

    private static final Set<String> LEFT_OUT = Set.of("broker", "scratch", "lock", "lost+found");

    private final Path root;
    private final ZipOutputStream zip;
    private final Set<String> studies = new HashSet<>();
    private int visits;

    private Backup(Path root, ZipOutputStream zip) {
        this.root = root;
        this.zip = zip;
    }

    /** The file appears whole or not at all, and only its owner can read it. */
    public static BackupContents write(Path dataFolder, Path file, boolean finishedStudies) throws IOException {
        DataFolder.requireExisting(dataFolder);
        Path parent = Files.createDirectories(
                Objects.requireNonNull(file.toAbsolutePath().getParent()));
        if (parent.toRealPath().startsWith(dataFolder.toRealPath()) || Files.isDirectory(file)) {
            throw new UnusableInputException("A backup is a file outside the data folder, and " + file + " is not");
        }
        try (ScratchFolder scratch = new ScratchFolder(Files.createTempDirectory(parent, ".lesion-node-backup"))) {
            // The catalogue comes first. A file is written before its row, so each row finds its file.
            Path catalogue = scratch.unusedPath();
            Set<String> unfinished;
            try (CatalogueCopy copy = new CatalogueCopy(dataFolder, catalogue)) {
                unfinished = copy.unfinished().stream().map(StudyId::text).collect(Collectors.toSet());
            }
            Path partial = Files.createTempFile(scratch.folder(), "backup", null);
            BackupContents contents;
            try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(partial)))) {
                zip.setLevel(Deflater.NO_COMPRESSION);
                contents = new Backup(dataFolder, zip)
                        .fill(catalogue, study -> finishedStudies || unfinished.contains(study));
            }
            DurableFiles.move(partial, file);
            return contents;
        }
    }

    private BackupContents fill(Path catalogue, Predicate<String> wanted) throws IOException {
        add(catalogue, DataFolder.CATALOGUE);
        for (String name : DataFolder.namesIn(root)) {
            if (name.equals(DataFolder.STUDIES)) {
                for (String study : DataFolder.namesIn(root.resolve(name)).stream()
                        .filter(wanted)
                        .toList()) {
                    addAll(name + "/" + study);
                    studies.add(study);
                }
            } else if (!LEFT_OUT.contains(name) && !name.startsWith(DataFolder.CATALOGUE)) {
                addAll(name);
            }
        }
        return new BackupContents(visits, studies.size());
    }

    private void addAll(String name) throws IOException {
        Path path = root.resolve(name);
        if (Files.isDirectory(path)) {
            for (String inner : DataFolder.namesIn(path)) {
                addAll(name + "/" + inner);
            }
        } else if (add(path, name) && name.startsWith(DataFolder.VISITS + "/")) {
            visits++;
        }
    }

    /** False for a file that has expired meanwhile. The node replaces files and never rewrites them, so an open one is whole. */
    private boolean add(Path file, String name) throws IOException {
        try (InputStream content = Files.newInputStream(file)) {
            zip.putNextEntry(new ZipEntry(name));
            content.transferTo(zip);
            return true;
        } catch (NoSuchFileException gone) {
            return false;
        }
    }
}
