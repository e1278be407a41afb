package org.lesionnode.node.store;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultJson;

/** Every version of each study's result. The rows outlive the images, and only an erasure removes them. */
public final class ResultTable {
    private static final String COLUMNS =
            "study, version, issued, reason, job, id, basis, signer, series, reports, figures,"
                    + " comparison_failed, outdated, prior_study, prior_moment, prior_digest";
    private static final String ROW = " WHERE study = ? AND version = ?";

    private final Database database;

    ResultTable(Database database) {
        this.database = database;
    }

    /** Without a document, it is the outcome that a worker of an earlier release left in the queue. */
    public void add(
            StudyId study, int version, String job, @Nullable Result document, @Nullable FindingsSummary figures) {
        SignedReview review = figures == null ? null : figures.review();
        database.update(
                "INSERT INTO results (study, version, job, signer, series, figures) VALUES (?, ?, ?, ?, '', ?)",
                study,
                version,
                job,
                review == null ? "" : review.reader(),
                Json.text(figures));
        if (document != null) {
            database.update(
                    "UPDATE results SET issued = ?, reason = ?, id = ?, basis = ?, comparison_failed = ?, document = ?"
                            + ROW,
                    Objects.requireNonNull(document.version().issued()).toEpochMilli(),
                    document.version().reason(),
                    document.id(),
                    document.inputs().basis(),
                    document.comparisonFailed() ? 1 : 0,
                    compressed(ResultJson.text(document)),
                    study,
                    version);
        }
    }

    /** Notes that the job which the study awaited has given this version, for the first time or again. */
    public void confirm(StudyId study, int version, List<String> series, List<SeriesReference> reports) {
        database.update(
                "UPDATE results SET series = ?, reports = ?, outdated = ''" + ROW,
                String.join(" ", series),
                Json.text(reports),
                study,
                version);
        database.update("""
                UPDATE results SET (prior_study, prior_moment, prior_digest) =
                    (SELECT prior_study, prior_moment, prior_digest FROM visits WHERE study = ?1)
                WHERE study = ?1 AND version = ?2 AND EXISTS (SELECT 1 FROM visits WHERE study = ?1)""", study, version);
    }

    public void markOutdated(IssuedResult result, String why) {
        database.update("UPDATE results SET outdated = ?" + ROW, why, result.study(), result.version());
    }

    public Optional<IssuedResult> current(StudyId study) {
        return select("WHERE study = ? ORDER BY version DESC LIMIT 1", study).stream()
                .findFirst();
    }

    public Optional<IssuedResult> find(StudyId study, int version) {
        return select(ROW, study, version).stream().findFirst();
    }

    /** The newest first. */
    public List<IssuedResult> of(StudyId study) {
        return select("WHERE study = ? ORDER BY version DESC", study);
    }

    /** Its {@code result.json}. */
    public Optional<String> document(IssuedResult result) {
        return database
                .query(
                        row -> row.getBytes(1),
                        "SELECT document FROM results" + ROW + " AND document IS NOT NULL",
                        result.study(),
                        result.version())
                .stream()
                .findFirst()
                .map(ResultTable::expanded);
    }

    public Optional<FindingsSummary> latestFigures() {
        return select("WHERE figures != '' ORDER BY rowid DESC LIMIT 1").stream()
                .findFirst()
                .map(IssuedResult::figures);
    }

    /** Of the measurements that have no column of their own, in any study's figures. */
    public List<String> otherMeasurementKeys() {
        return database.query(row -> row.getString(1), """
                SELECT DISTINCT entry.value ->> 'key' FROM results, json_each(figures, '$.measurements') entry
                WHERE figures != '' ORDER BY 1""");
    }

    /** Among the studies whose images are still here. A comparison that was refused would only be refused again. */
    public List<StudyId> failedComparisons() {
        return database.query(row -> new StudyId(row.getString(1)), """
                SELECT study FROM current_results JOIN studies ON study = studies.id
                WHERE comparison_failed AND has_files AND state = 'ANALYSED'""");
    }

    private List<IssuedResult> select(String clauses, Object... values) {
        return database.query(ResultTable::read, "SELECT " + COLUMNS + " FROM results " + clauses, values);
    }

    private static IssuedResult read(ResultSet row) throws SQLException {
        long issued = row.getLong("issued");
        return new IssuedResult(
                new StudyId(row.getString("study")),
                row.getInt("version"),
                issued == 0 ? null : Instant.ofEpochMilli(issued),
                row.getString("reason"),
                row.getString("job"),
                row.getString("id"),
                row.getString("basis"),
                row.getString("signer"),
                List.of(StringUtils.split(row.getString("series"))),
                List.of(Objects.requireNonNull(Json.parse(row.getString("reports"), SeriesReference[].class))),
                Json.parse(row.getString("figures"), FindingsSummary.class),
                row.getBoolean("comparison_failed"),
                row.getString("outdated"),
                PriorLink.of(row));
    }

    private static byte[] compressed(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return bytes.toByteArray();
    }

    private static String expanded(byte[] bytes) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException damaged) {
            throw new UncheckedIOException("A result in the catalogue is damaged", damaged);
        }
    }
}
