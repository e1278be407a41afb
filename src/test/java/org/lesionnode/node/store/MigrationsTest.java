package org.lesionnode.node.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MigrationsTest {
    private static final String FIRST = "CREATE TABLE a (x INTEGER); INSERT INTO a VALUES (1);";
    private static final String SECOND = "ALTER TABLE a ADD y INTEGER DEFAULT 2; INSERT INTO a (x) VALUES (5);";

    private Database database;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        database = new Database(folder.resolve("catalogue.sqlite"));
    }

    @AfterEach
    void close() throws IOException {
        database.close();
    }

    @Test
    void eachRunsOnceAndInOrder() throws IOException {
        Migrations.apply(List.of(FIRST), database);
        Migrations.apply(List.of(FIRST, SECOND), database);
        Migrations.apply(List.of(FIRST, SECOND), database);

        assertThat(database.count("SELECT sum(x * y) FROM a")).isEqualTo(12);
        assertThat(database.count("PRAGMA user_version")).isEqualTo(2);
    }

    @Test
    void oneThatFailsLeavesTheVersionBeforeIt() throws IOException {
        assertThatThrownBy(() -> Migrations.apply(List.of(FIRST, SECOND + " DROP TABLE missing;"), database))
                .hasMessageContaining("missing");

        assertThat(database.count("PRAGMA user_version")).isEqualTo(1);
        assertThat(database.count("SELECT count(*) FROM a")).isEqualTo(1);
        Migrations.apply(List.of(FIRST, SECOND), database);
    }

    @Test
    void aCatalogueOfALaterVersionIsRefused() throws IOException {
        database.update("PRAGMA user_version = " + (Migrations.shipped().size() + 1));

        assertThatThrownBy(() -> Migrations.apply(Migrations.shipped(), database))
                .hasMessageContaining("a later version");
    }
}
