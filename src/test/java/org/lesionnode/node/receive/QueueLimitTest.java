package org.lesionnode.node.receive;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.Database;
import org.lesionnode.node.store.StudyTable;

class QueueLimitTest {
    private static final long GIB = 1L << 30;

    @TempDir
    Path folder;

    @Test
    void theBacklogCountsAgainstTheReserveAndOneJobAlwaysGoes() throws IOException {
        long reserve = folder.toFile().getUsableSpace() - GIB;
        try (DataFolder data = new DataFolder(folder, reserve);
                Database database = new Database(data.catalogue())) {
            StudyTable studies = Catalogue.open(database, data, "").studies();
            QueueLimit limit = new QueueLimit(data, studies);
            assertThat(limit.admits(GIB / 4)).as("the first, into the reserve").isTrue();
            assertThat(data.hasRoom()).isTrue();

            queue(studies, 0, GIB / 4);

            assertThat(limit.admits(1)).isFalse();
            assertThat(limit.isFull()).isTrue();
            assertThat(data.hasRoom()).isFalse();
        }
    }

    @Test
    void theQueueIsBoundedAndARequeueEmptiesIt() throws IOException {
        try (DataFolder data = new DataFolder(folder, 0);
                Database database = new Database(data.catalogue())) {
            StudyTable studies = Catalogue.open(database, data, "").studies();
            QueueLimit limit = new QueueLimit(data, studies);
            for (int number = 0; number < QueueLimit.MOST_JOBS; number++) {
                assertThat(limit.isFull()).isFalse();
                queue(studies, number, 1);
            }

            assertThat(limit.isFull()).isTrue();
            studies.reopenAllUnfinished();
            assertThat(limit.isFull()).isFalse();
        }
    }

    private static void queue(StudyTable studies, int number, long bytes) {
        StudyId id = StudyId.of("2.25." + number);
        studies.arrived(id, "2.25." + number, "SCANNER", "NODE");
        studies.chosen(studies.find(id).orElseThrow(), "images", bytes);
        studies.queued(id);
    }
}
