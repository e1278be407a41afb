package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.io.function.IOConsumer;
import org.lesionnode.Loopback;
import org.lesionnode.node.StudyStatus.Stage;

/** A node with two destinations and several random patients, who go through its restarts and outages together. */
final class RandomSite implements Closeable {
    private static final int ROUNDS = 5;

    private final Path folder;
    private final SplittableRandom random;
    private final TestPacs pacs;
    private final TestPacs ward;
    private final TestNode node;
    private final List<RandomPatient> patients = new CopyOnWriteArrayList<>();
    private final List<String> failures = new ArrayList<>();
    private int barriers;

    RandomSite(Path folder, long siteSeed, List<Long> patientSeeds) throws IOException {
        this.folder = folder;
        random = new SplittableRandom(~siteSeed);
        pacs = new TestPacs(folder.resolve("pacs"));
        ward = new TestPacs(folder.resolve("ward"));
        node = new TestNode(folder.resolve("data"), null).comparingPhantoms();
        node.sendingRejectionNotesTo("pacs", pacs.address, false);
        node.sendingRejectionNotesTo("ward", ward.address, true);
        node.pipeline.beforeAnalysing = visit ->
                patients.forEach(each -> each.beforeAnalysing(visit.flair().grid()));
        node.pipeline.beforeComparing = current -> patients.forEach(each -> each.beforeComparing(current.grid()));
        for (long seed : patientSeeds) {
            patients.add(new RandomPatient(seed, node, folder));
        }
    }

    /** Returns the seed, the broken rule and the steps of each patient who fails. */
    List<String> run() throws IOException {
        pacs.start();
        ward.start();
        node.start();
        for (int round = 0; round < ROUNDS; round++) {
            playRound(round);
        }
        note("every fault of the worker ends");
        patients.forEach(RandomPatient::mend);
        settleAndCheck();
        forEachPatient(RandomPatient::retryWhatFailed);
        settleAndCheck();
        forEachPatient(this::eachStudyHasTheRightPrior);
        analysingAgainChangesNothing();
        return failures;
    }

    private void playRound(int round) throws IOException {
        switch (random.nextInt(round < 2 ? 9 : 11)) {
            case 0, 1 -> {
                forEachPatient(RandomPatient::act);
                note("the node restarts");
                node.restart();
            }
            case 2, 3 -> actDuringAnOutage();
            case 4 -> forEachPatient(RandomPatient::act);
            case 9 -> expireAllImages();
            case 10 -> {
                node.pipeline.packVersion = "1." + round;
                note("the pack becomes " + node.pipeline.packVersion);
            }
            default -> {}
        }
        forEachPatient(RandomPatient::act);
        settleAndCheck();
    }

    private void actDuringAnOutage() throws IOException {
        note("the PACS and the ward go down");
        pacs.close();
        ward.close();
        forEachPatient(RandomPatient::act);
        awaitAll(study -> study.isAtRest() || study.stage() == Stage.DELIVERING);
        forEachPatient(RandomPatient::act);
        note("the PACS and the ward are back");
        pacs.start();
        ward.start();
        if (random.nextBoolean()) {
            note("everything unfinished is queued again");
            node.act("/api/requeue");
        }
    }

    private void expireAllImages() throws IOException {
        note("the images expire");
        Duration usual = node.retention;
        node.retention = Duration.ZERO;
        node.restart();
        // A failed study keeps its images for the retry.
        awaitAll(study ->
                study.stage() == Stage.FAILED || !Files.exists(node.data.resolve("studies/" + study.id() + "/images")));
        node.retention = usual;
        node.restart();
    }

    /** A result reopens the later studies a moment after its own is at rest, so one look at the list is not enough. */
    private void settleAndCheck() throws IOException {
        String before;
        do {
            awaitAll(StudyStatus::isAtRest);
            before = stateOfPatients();
            TinyStudy barrier = TinyStudy.write(folder, barriers++);
            node.process(barrier.t1(), barrier);
        } while (!stateOfPatients().equals(before) || !node.studies().stream().allMatch(StudyStatus::isAtRest));
        note("the node comes to rest");
        forEachPatient(patient -> {
            for (RandomPatient.Case visit : patient.sent()) {
                new ResultInvariants(visit, node, pacs, ward).check();
            }
        });
    }

    private String stateOfPatients() throws IOException {
        return node.json("/api/studies?limit=1000")
                .get("studies")
                .valueStream()
                .filter(row -> row.get("version").asInt() > 0)
                .map(JsonNode::toString)
                .collect(Collectors.joining());
    }

    private void eachStudyHasTheRightPrior(RandomPatient patient) throws IOException {
        List<TinyStudy> earlier = new ArrayList<>();
        for (RandomPatient.Case visit : patient.sent()) {
            JsonNode row = node.view(visit.study).get("study");
            Optional<TinyStudy> expected = earlier.stream()
                    .filter(prior -> List.of("", prior.id().text()).contains(visit.priorChoice))
                    .reduce((older, newer) -> newer);
            boolean choiceHolds = expected.isPresent() || List.of("", "none").contains(visit.priorChoice);
            if (isUpToDate(row) && choiceHolds) {
                assertThat(node.result(visit.study).at("/inputs/prior/studyUid").asText(""))
                        .as("%d: the prior", visit.year)
                        .isEqualTo(expected.map(TinyStudy::uid).orElse(""));
            }
            if (row.get("version").asInt() > 0 && !row.get("withdrawn").asBoolean()) {
                earlier.add(visit.study);
            }
        }
    }

    private void analysingAgainChangesNothing() throws IOException {
        Map<RandomPatient.Case, JsonNode> before = new HashMap<>();
        forEachPatient(patient -> {
            for (RandomPatient.Case visit : patient.sent()) {
                JsonNode result = node.result(visit.study);
                if (isUpToDate(node.view(visit.study).get("study"))
                        && result.at("/inputs/model/version").asText().equals(node.pipeline.packVersion)
                        && patient.analyseAgain(visit, visit.t1Choice, visit.priorChoice)) {
                    before.put(visit, result);
                }
            }
        });
        settleAndCheck();
        forEachPatient(patient -> {
            for (RandomPatient.Case visit : patient.sent()) {
                if (before.containsKey(visit)) {
                    assertThat(node.result(visit.study))
                            .as("%d: the result after a last analysis", visit.year)
                            .isEqualTo(before.get(visit));
                }
            }
        });
    }

    /** A withdrawn study is left out, since analysing it again would bring it back. */
    private static boolean isUpToDate(JsonNode row) {
        return row.get("stage").asText().equals("done")
                && row.get("outdated").asText().isEmpty()
                && !row.get("withdrawn").asBoolean();
    }

    private void awaitAll(Predicate<StudyStatus> condition) {
        Loopback.await("every study")
                .until(() -> node.studies().stream().filter(condition.negate()).toList(), List::isEmpty);
    }

    /** A patient who fails takes no further part. */
    private void forEachPatient(IOConsumer<RandomPatient> action) throws IOException {
        for (RandomPatient patient : List.copyOf(patients)) {
            try {
                action.accept(patient);
            } catch (AssertionError broken) {
                patients.remove(patient);
                failures.add("Seed %d: %s%n%s%n"
                        .formatted(patient.seed, broken.getMessage(), String.join("\n", patient.steps)));
            }
        }
    }

    private void note(String event) {
        patients.forEach(patient -> patient.steps.add("-- " + event));
    }

    @Override
    public void close() throws IOException {
        try (pacs;
                ward) {
            node.close();
        }
    }
}
