package org.lesionnode.node.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.StudyId;

class ScheduleTableTest {
    private static final StudyId STUDY = new StudyId("a");

    @Test
    void firstAttemptsOvertakeRetriesAndEachDestinationHasItsOwnOrder(@TempDir Path folder) throws IOException {
        try (DataFolder data = new DataFolder(folder, 0);
                Database database = new Database(data.catalogue())) {
            Catalogue catalogue = Catalogue.open(database, data, "");
            long now = System.currentTimeMillis();
            for (Attempt attempt : List.of(
                    new Attempt(STUDY, "often", "pacs", 9, 1, now - 9000),
                    new Attempt(STUDY, "later", "pacs", 1, 1, now + 30_000),
                    new Attempt(STUDY, "before-the-clock-stepped", "pacs", 2, 1, now + 3_600_000),
                    new Attempt(STUDY, "elsewhere", "ward", 0, 0, 0),
                    new Attempt(STUDY, "once", "pacs", 1, 1, now - 1),
                    new Attempt(STUDY, "seg", "pacs", 0, 0, 0),
                    new Attempt(STUDY, "sr", "pacs", 0, 0, 0))) {
                catalogue.deliveries().addIfAbsent(STUDY, 1, attempt.series(), attempt.destination());
                catalogue.schedule().schedule(attempt);
            }

            assertThat(drain(catalogue, 0)).as("while retries pause").containsExactly("seg", "sr");
            assertThat(drain(catalogue, Integer.MAX_VALUE))
                    .containsExactly("once", "before-the-clock-stepped", "often");
        }
    }

    private static List<String> drain(Catalogue catalogue, int mostFailures) {
        return Stream.generate(() -> catalogue.schedule().next("pacs", mostFailures))
                .takeWhile(Optional::isPresent)
                .map(next -> {
                    String series = next.orElseThrow().series();
                    catalogue.deliveries().sent(STUDY, series, "pacs", DeliveryTable.SentEncoding.ORIGINAL);
                    return series;
                })
                .toList();
    }
}
