package org.lesionnode.node.backup;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.FilenameUtils;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.DurableFiles;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable;
import org.lesionnode.node.store.Database;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.store.UnreadableInstances;
import org.lesionnode.volume.UnusableInputException;

/** Makes a data folder of a {@link Backup}, in which all that was unfinished is taken up at the next start. */
public final class Restore {
    private Restore() {}

    /** The folder must be missing or empty, and is left so if the backup is damaged. */
    public static Backup.BackupContents into(Path dataFolder, Path backup) throws IOException {
        if (!Set.of("lost+found").containsAll(DataFolder.namesIn(dataFolder))) {
            throw new UnusableInputException(dataFolder + " is not empty: move it aside, or restore to another folder");
        }
        if (!Files.isRegularFile(backup)) {
            throw new UnusableInputException("There is no file " + backup);
        }
        try (ZipFile zip = new ZipFile(backup.toFile())) {
            ZipEntry format = zip.getEntry(DataFolder.FORMAT_FILE);
            if (format == null || zip.getEntry(DataFolder.CATALOGUE) == null) {
                throw new UnusableInputException(backup + " is not a backup of lesion-node");
            }
            Path root = Files.createDirectories(dataFolder).toRealPath();
            try {
                DataFolder.makePrivate(root);
                for (ZipEntry entry : Collections.list(zip.entries())) {
                    if (!entry.getName().equals(format.getName())) {
                        unpack(zip, entry, root);
                    }
                }
                // Last, since without it no node starts on the folder.
                unpack(zip, format, root);
                return reconciled(root);
            } catch (IOException | RuntimeException failure) {
                for (String name : DataFolder.namesIn(root)) {
                    if (!name.equals("lost+found")) {
                        FileUtils.deleteQuietly(root.resolve(name).toFile());
                    }
                }
                throw failure;
            }
        } catch (ZipException | EOFException damaged) {
            throw new UnusableInputException(backup + " is damaged or cut short: " + damaged.getMessage(), damaged);
        }
    }

    private static void unpack(ZipFile zip, ZipEntry entry, Path root) throws IOException {
        Path target = root.resolve(entry.getName()).normalize();
        if (!target.startsWith(root) || target.equals(root)) {
            throw new ZipException("it names a file outside the data folder");
        }
        if (entry.isDirectory()) {
            return;
        }
        DurableFiles.createFolders(Objects.requireNonNull(target.getParent()));
        try (CheckedInputStream content = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            Files.copy(content, target);
            if (content.getChecksum().getValue() != entry.getCrc()) {
                throw new ZipException("the checksum of " + entry.getName() + " is wrong");
            }
        }
        DurableFiles.sync(target);
    }

    /** The files were copied after the catalogue, and the queues not at all. */
    private static Backup.BackupContents reconciled(Path root) throws IOException {
        try (DataFolder data = new DataFolder(root, 0);
                Database database = new Database(data.catalogue())) {
            Catalogue catalogue = Catalogue.open(database, data, "");
            deleteUnless(
                    root.resolve(DataFolder.STUDIES),
                    name -> catalogue
                            .studies()
                            .find(new StudyId(name))
                            .filter(StudyRecord::hasFiles)
                            .isPresent());
            deleteUnless(
                    data.visits(),
                    name -> catalogue
                            .visits()
                            .find(new StudyId(FilenameUtils.getBaseName(name)))
                            .filter(visit -> !visit.withdrawn())
                            .isPresent());
            Set<String> segs = catalogue.corrections().withFile().stream()
                    .map(CorrectionTable.CorrectionRow::file)
                    .collect(Collectors.toSet());
            deleteUnless(data.segmentations(), segs::contains);
            Set<String> unreadable = catalogue.unreadable().latest(Integer.MAX_VALUE).stream()
                    .map(UnreadableInstances.UnreadableRow::file)
                    .collect(Collectors.toSet());
            deleteUnless(data.unreadable(), unreadable::contains);
            database.transaction(() -> {
                catalogue.studies().withFiles().stream()
                        .map(StudyRecord::id)
                        .filter(study -> !data.hasImages(study))
                        .forEach(study -> {
                            catalogue.studies().filesDeleted(study);
                            catalogue.forgetFreeTextOf(study);
                        });
                catalogue.studies().reopenAllUnfinished();
                catalogue.schedule().scheduleAllUnsent();
                catalogue.visits().expectNone();
            });
            return new Backup.BackupContents(
                    DataFolder.namesIn(data.visits()).size(),
                    DataFolder.namesIn(root.resolve(DataFolder.STUDIES)).size());
        }
    }

    private static void deleteUnless(Path folder, Predicate<String> hasRow) throws IOException {
        for (String name : DataFolder.namesIn(folder)) {
            if (!hasRow.test(name)) {
                FileUtils.forceDelete(folder.resolve(name).toFile());
            }
        }
    }
}
