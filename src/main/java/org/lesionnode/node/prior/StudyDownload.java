package org.lesionnode.node.prior;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.FileUtils;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.net.IncomingInstance;
import org.lesionnode.dicom.net.QueryClient;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.StudyId;

/** Retrieves one study's MR series from the PACS, by C-GET or C-MOVE. */
public final class StudyDownload {
    /** A longer series is diffusion, perfusion or functional imaging. */
    private static final int MOST_INSTANCES = 1024;

    private static final Duration PAUSE_WITHOUT_COUNT = Duration.ofSeconds(10);
    private static final Duration POLL = Duration.ofMillis(100);

    private final QueryClient archive;
    private final QueryClient.Retrieval retrieval;
    private final PriorInbox inbox;
    private final DataFolder data;
    private final long maxInstanceBytes;

    public StudyDownload(
            QueryClient archive,
            QueryClient.Retrieval retrieval,
            PriorInbox inbox,
            DataFolder data,
            long maxInstanceBytes) {
        this.archive = archive;
        this.retrieval = retrieval;
        this.inbox = inbox;
        this.data = data;
        this.maxInstanceBytes = maxInstanceBytes;
    }

    /**
     * Only whole series stay in the folder: one that lacks its last slices would pass for a smaller brain.
     *
     * @return why the study is incomplete, if it is
     */
    Optional<String> study(String studyUid, Path folder) throws IOException {
        StudyId study = StudyId.of(studyUid);
        List<QueryClient.SeriesMatch> wanted = archive.mrSeriesOf(studyUid).stream()
                .filter(series -> series.instances() <= MOST_INSTANCES)
                .toList();
        List<Path> incomplete = new ArrayList<>();
        boolean counted = true;
        try (Closeable unused = inbox.collect(study, folder)) {
            for (QueryClient.SeriesMatch series : wanted) {
                data.requireRoom();
                Path files = PriorInbox.folderOf(series.uid(), folder);
                boolean reported;
                int announced = series.instances();
                if (retrieval == QueryClient.Retrieval.GET) {
                    reported = archive.get(studyUid, series.uid(), this::receive, maxInstanceBytes);
                } else {
                    inbox.moveBegins(study);
                    QueryClient.FinalResponse response = archive.move(studyUid, series.uid(), inbox::arrivals);
                    announced = Math.max(announced, response.instances());
                    reported = response.whole();
                    if (reported) {
                        await(files, announced);
                    }
                }
                counted &= announced > 0;
                if (!reported || countIn(files) < Math.max(1, announced)) {
                    incomplete.add(files);
                }
            }
        }
        // Otherwise more may come, and must not be taken for a new study.
        if (incomplete.isEmpty() && counted) {
            inbox.moveEnded(study);
        }
        boolean nothing = DataFolder.namesIn(folder).isEmpty();
        for (Path files : incomplete) {
            FileUtils.deleteDirectory(files.toFile());
        }
        return incomplete.isEmpty()
                ? Optional.empty()
                : Optional.of(archive.line().address()
                        + (nothing
                                ? " sent no series of the earlier study" + advice()
                                : " sent only part of the earlier study"));
    }

    /** Some archives answer a C-MOVE at once, and send afterwards. Without a count, a pause ends the series. */
    private void await(Path files, int announced) throws IOException {
        long lastArrival = System.nanoTime();
        for (int count = countIn(files); count < announced || announced == 0; ) {
            Duration patience = announced == 0 && count > 0
                    ? PAUSE_WITHOUT_COUNT
                    : archive.line().timeout();
            if (System.nanoTime() - lastArrival > patience.toNanos()
                    || Thread.currentThread().isInterrupted()) {
                return;
            }
            LockSupport.parkNanos(POLL.toNanos());
            int before = count;
            count = countIn(files);
            lastArrival = count > before ? System.nanoTime() : lastArrival;
        }
    }

    private static int countIn(Path files) throws IOException {
        return DataFolder.namesIn(files).size();
    }

    private String advice() {
        return retrieval == QueryClient.Retrieval.MOVE
                ? ": it must know this node's address and port, and be an allowed caller"
                : "";
    }

    private void receive(IncomingInstance instance) throws IOException {
        data.requireRoom();
        Path file = data.scratch().unusedPath();
        try {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
                instance.writeTo(out);
            }
            inbox.take(file, InstanceIdentity.read(file));
        } finally {
            Files.deleteIfExists(file);
        }
    }
}
