package org.lesionnode.node.prior;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.net.IncomingInstance;
import org.lesionnode.dicom.net.QueryClient;
import org.lesionnode.node.store.DataFolder;
import org.lesionnode.node.store.StudyId;

/** Retrieves one study's MR series from the PACS, by C-GET or C-MOVE. */
public final class StudyDownload {
    /** A longer series is diffusion, perfusion or functional imaging. */
    private static final int MOST_INSTANCES = 1024;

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
     * @param lenient whether to go on without a series that came in part, as one with a damaged image always will
     */
    void study(String studyUid, Path folder, boolean lenient) throws IOException {
        List<QueryClient.SeriesMatch> wanted = archive.mrSeriesOf(studyUid).stream()
                .filter(series -> series.instances() <= MOST_INSTANCES)
                .toList();
        int whole = 0;
        try (Closeable unused = inbox.collect(StudyId.of(studyUid), folder)) {
            for (QueryClient.SeriesMatch series : wanted) {
                Path files = PriorInbox.folderOf(series.uid(), folder);
                if (series(studyUid, series.uid()) && Files.exists(files)) {
                    whole++;
                } else if (Files.exists(files) && !lenient) {
                    throw new IOException(archive.line().address() + " sent only part of a series");
                } else {
                    FileUtils.deleteDirectory(files.toFile());
                }
            }
        }
        if (whole == 0 && !wanted.isEmpty()) {
            throw new IOException(archive.line().address() + " sent no series of the earlier study" + advice());
        }
    }

    private String advice() {
        return retrieval == QueryClient.Retrieval.MOVE
                ? ": it must know this node's address and port, and be an allowed caller"
                : "";
    }

    private boolean series(String studyUid, String seriesUid) throws IOException {
        data.requireRoom();
        if (retrieval == QueryClient.Retrieval.GET) {
            return archive.get(studyUid, seriesUid, this::receive, maxInstanceBytes);
        }
        inbox.moveBegins(StudyId.of(studyUid));
        boolean whole = archive.move(studyUid, seriesUid);
        inbox.moveEnded(StudyId.of(studyUid));
        return whole;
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
