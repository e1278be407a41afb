package org.lesionnode.node;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Provenance;

/** What the node says of itself. */
final class Overview {
    /** Problems stop the node from working; warnings need a person, but new studies still go through. */
    record Health(String status, List<String> problems, List<String> warnings) {}

    private static final int ROWS = 50;

    private final DataFolder data;
    private final Records records;
    private final Broker broker;

    Overview(DataFolder data, Records records, Broker broker) {
        this.data = data;
        this.records = records;
        this.broker = broker;
    }

    Health health() {
        List<String> problems = new ArrayList<>();
        if (!data.hasRoom()) {
            problems.add("The disk is low: " + (data.freeBytes() >> 20) + " MiB are free");
        }
        broker.fault().ifPresent(fault -> problems.add("The broker cannot be used: " + fault));
        long analyses = records.studies().count(StudyRecord.State.FAILED);
        long deliveries = records.deliveries().count(DeliveryLedger.State.FAILED);
        List<String> warnings = analyses + deliveries == 0
                ? List.of()
                : List.of("Dead letters wait for POST /retry (analyses: %s, deliveries: %s)"
                        .formatted(analyses, deliveries));
        return new Health(problems.isEmpty() ? "UP" : "DOWN", problems, warnings);
    }

    List<StudyStatus> latestStudies(int count) {
        return records.studies().latest(count).stream()
                .map(study -> StudyStatus.of(study, records.deliveries().unsent(study.id())))
                .toList();
    }

    String page() {
        Health health = health();
        List<String> lines = new ArrayList<>();
        lines.add("lesion-node %s is %s. %s."
                .formatted(Provenance.ALGORITHM_VERSION, health.status(), Findings.DISCLAIMER));
        lines.addAll(health.problems());
        lines.addAll(health.warnings());
        lines.add("See also /health and /metrics.");

        List<StudyStatus> studies = latestStudies(ROWS);
        lines.add(studies.isEmpty() ? "\nNo study has come yet." : "\nLatest studies");
        for (StudyStatus study : studies) {
            lines.add("\n%s  %-10s  %s  from %s\n    %s"
                    .formatted(
                            study.lastSeen().truncatedTo(ChronoUnit.SECONDS),
                            study.stage().name().toLowerCase(Locale.ROOT),
                            study.id(),
                            study.sender(),
                            study.uid()));
            if (!study.detail().isEmpty()) {
                lines.add("    " + study.detail());
            }
        }

        List<UnreadableInstances.Entry> unreadable = records.unreadable().latest(ROWS);
        if (!unreadable.isEmpty()) {
            lines.add("\nLatest unreadable instances");
        }
        for (UnreadableInstances.Entry entry : unreadable) {
            lines.add("\n%s  unreadable/%s  from %s\n    %s"
                    .formatted(
                            entry.time().truncatedTo(ChronoUnit.SECONDS), entry.file(), entry.sender(), entry.cause()));
        }
        return String.join("\n", lines) + "\n";
    }
}
