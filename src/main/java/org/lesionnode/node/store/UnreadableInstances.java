package org.lesionnode.node.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.lesionnode.node.files.DurableFiles;

/** What was sent but could not be understood, kept with the cause for whoever must find out why. */
public final class UnreadableInstances {
    public record UnreadableRow(String file, Instant time, String sender, String cause) {}

    private final Database database;
    private final Path folder;

    UnreadableInstances(Database database, Path folder) throws IOException {
        this.database = database;
        this.folder = folder;
        DurableFiles.createFolders(folder);
    }

    public void keep(Path file, String sender, String cause) throws IOException {
        String name = file.getFileName() + ".dcm";
        database.update("INSERT INTO unreadable VALUES (?, ?, ?, ?)", name, System.currentTimeMillis(), sender, cause);
        Files.move(file, folder.resolve(name));
    }

    public List<UnreadableRow> latest(int count) {
        return database.query(
                row -> new UnreadableRow(
                        row.getString("file"),
                        Instant.ofEpochMilli(row.getLong("time")),
                        row.getString("sender"),
                        row.getString("cause")),
                "SELECT * FROM unreadable ORDER BY rowid DESC LIMIT ?",
                count);
    }

    public void deleteOlderThan(Instant time) throws IOException {
        for (String file : database.query(
                row -> row.getString(1), "SELECT file FROM unreadable WHERE time <= ?", time.toEpochMilli())) {
            delete(file);
        }
    }

    public void delete(String file) throws IOException {
        Files.deleteIfExists(folder.resolve(file));
        database.update("DELETE FROM unreadable WHERE file = ?", file);
    }
}
