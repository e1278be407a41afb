package org.lesionnode.cli.segment;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.io.function.Uncheck;
import org.lesionnode.Causes;
import org.lesionnode.analysis.Segmentation;
import org.lesionnode.cli.io.VisitSource;
import org.lesionnode.report.CohortTable;
import org.lesionnode.report.Summary;
import org.lesionnode.result.Result;

/** Segments visit after visit. The pooled table grows as it goes, so a batch that is stopped leaves a true one. */
final class SegmentBatch {
    private static final String TABLE = "cohort_stats.csv";

    private final SegmentJob job;
    private final PrintWriter out;
    private final PrintWriter progress;
    private int failures;

    SegmentBatch(SegmentJob job, PrintWriter out, PrintWriter progress) {
        this.job = job;
        this.out = out;
        this.progress = progress;
    }

    /** Returns whether every visit was done. */
    boolean run(Map<String, VisitSource> visits) throws IOException {
        Path file = job.options().output.resolve(TABLE);
        try (Writer table = Files.newBufferedWriter(file)) {
            table.write(CohortTable.header() + "\n");
            int number = 0;
            for (Map.Entry<String, VisitSource> visit : visits.entrySet()) {
                progress.println("[" + ++number + "/" + visits.size() + "] " + visit.getKey());
                table.write(rowOf(visit.getKey(), visit.getValue()) + "\n");
                table.flush();
            }
        }
        out.println((visits.size() - failures) + " done, " + failures + " failed: " + file);
        return failures == 0;
    }

    private String rowOf(String name, VisitSource source) {
        try {
            SegmentJob.SegmentResult outcome = source.analyse(job.options().stripped, images -> {
                job.options().prepareFolders(name);
                return Uncheck.get(() -> job.run(name, images));
            });
            Segmentation found = outcome.found();
            Result result = outcome.result();
            out.println(
                    result == null
                            ? Summary.total(name, found.blobs())
                            : Summary.row(
                                    name,
                                    result.total().lesionCount(),
                                    result.total().volumeMm3()));
            outcome.warnings().forEach(warning -> out.println("  Warning: " + warning));
            return result == null
                    ? CohortTable.unlocated(name, found.blobs(), found.provenance(), found.warnings())
                    : CohortTable.done(name, result);
        } catch (RuntimeException | OutOfMemoryError failure) {
            String cause = Causes.of(failure);
            failures++;
            out.println(name + " failed: " + cause);
            return CohortTable.failed(name, cause);
        }
    }
}
