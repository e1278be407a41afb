package org.lesionnode.node.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.lesionnode.volume.UnusableInputException;

/** Brings the catalogue up to date: migration-N.sql leads from version N - 1 to version N. A released one never changes. */
final class Migrations {
    private Migrations() {}

    static List<String> shipped() throws IOException {
        List<String> scripts = new ArrayList<>();
        while (true) {
            try (InputStream script =
                    Migrations.class.getResourceAsStream("migration-" + (scripts.size() + 1) + ".sql")) {
                if (script == null) {
                    return scripts;
                }
                scripts.add(new String(script.readAllBytes(), StandardCharsets.UTF_8));
            }
        }
    }

    /** Each script is a transaction with its version number, so a kill leaves one version or the next. */
    static void apply(List<String> scripts, Database database) throws IOException {
        int version = Math.toIntExact(database.count("PRAGMA user_version"));
        if (version > scripts.size()) {
            throw new UnusableInputException(
                    "The catalogue was written by a later version of lesion-node: run that version, or restore a backup");
        }
        for (; version < scripts.size(); version++) {
            database.runAsTransaction(scripts.get(version) + "\nPRAGMA user_version = " + (version + 1));
        }
    }
}
