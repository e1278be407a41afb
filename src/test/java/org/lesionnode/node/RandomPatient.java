package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.lesionnode.analysis.Phantom.Place;
import org.lesionnode.analysis.Phantom.Spot;
import org.lesionnode.volume.Grid;

/** A patient with two or three visits, to whose studies scanners, readers and administrators do random things. */
final class RandomPatient {
    /** What a reader had on the screen. The page was read while one of these versions was current. */
    record Seen(String edition, int earliestVersion, int latestVersion, int items, boolean compared) {}

    record SignOff(Seen seen, boolean withDecisions) {}

    /** A visit, and all that the node has accepted for it. */
    static final class Case {
        final int year;
        final TinyStudy study;
        final Map<String, SignOff> signOffsByReader = new HashMap<>();
        String t1Choice = "";
        String priorChoice = "";

        private boolean flairSent;
        private boolean t1Sent;
        private Seen openPage;
        private volatile Fault fault = Fault.NONE;

        private Case(int year, TinyStudy study) {
            this.year = year;
            this.study = study;
        }
    }

    private enum Fault {
        NONE,
        ANALYSIS,
        COMPARISON
    }

    final long seed;
    final List<String> steps = new ArrayList<>();

    private final TestNode node;
    private final SplittableRandom random;
    private final List<Case> cases = new ArrayList<>();
    private int readers;

    RandomPatient(long seed, TestNode node, Path folder) throws IOException {
        this.seed = seed;
        this.node = node;
        random = new SplittableRandom(seed);
        Map<Place, Spot> lesions = new TreeMap<>();
        int lastYear = random.nextBoolean() ? 2021 : 2022;
        for (int year = 2020; year <= lastYear; year++) {
            Stream.of(Place.values()).forEach(place -> lesions.compute(place, this::aYearOn));
            cases.add(new Case(
                    year,
                    PhantomStudy.write(folder, id(), year, lesions.values().toArray(Spot[]::new))));
        }
    }

    private Spot aYearOn(Place place, Spot before) {
        if (before != null && random.nextInt(3) > 0) {
            return before;
        }
        return switch (random.nextInt(12)) {
            case 0, 1, 2 -> place.bright();
            case 3 -> place.bright().large();
            case 4 -> place.faint();
            case 5 -> place.seenWithT1();
            default -> null;
        };
    }

    /** Those that have been sent, oldest first. */
    List<Case> sent() {
        return cases.stream().filter(each -> each.flairSent).toList();
    }

    /** One to three steps, none of which waits for the one before. */
    void act() throws IOException {
        for (int left = 1 + random.nextInt(5) / 2; left > 0; left--) {
            step();
        }
    }

    private void step() throws IOException {
        List<Case> unsent = cases.stream().filter(each -> !each.flairSent).toList();
        if (sent().isEmpty() || (!unsent.isEmpty() && random.nextInt(5) < 2)) {
            send(oneOf(unsent), random.nextInt(3) > 0);
            return;
        }
        Case visit = oneOf(sent());
        if (visit.fault != Fault.NONE && random.nextBoolean()) {
            mendAndRetry(visit);
            return;
        }
        if (!visit.t1Sent && random.nextInt(3) == 0) {
            sentT1(visit);
            node.send(visit.study.t1());
            note(visit, "the T1 comes");
            return;
        }
        switch (random.nextInt(14)) {
            case 0, 1, 2, 3, 4 -> signOff(visit);
            case 5 -> openReview(visit);
            case 6, 7, 8 -> analyseAgain(visit);
            case 9, 10 ->
                note(visit, "withdraw: " + node.act(visit.study, "withdraw").statusCode());
            case 11, 12 -> breakTheWorker(visit);
            default -> send(visit, true);
        }
    }

    private void send(Case visit, boolean withT1) throws IOException {
        node.send(withT1 ? visit.study.files() : visit.study.flair());
        visit.flairSent = true;
        if (withT1) {
            sentT1(visit);
        }
        note(visit, withT1 ? "send" : "send the FLAIR");
    }

    /** A choice of no T1 excludes those that the study had then, and not one that comes later. */
    private static void sentT1(Case visit) {
        visit.t1Choice = visit.t1Sent ? visit.t1Choice : "";
        visit.t1Sent = true;
    }

    /** The page stays open until the next sign-off, and may be stale by then. */
    private void openReview(Case visit) throws IOException {
        int before = versionOf(visit);
        JsonNode review = node.json("/api/studies/" + visit.study.id() + "/review");
        if (review.has("edition")) {
            visit.openPage = new Seen(
                    review.get("edition").asText(),
                    before,
                    versionOf(visit),
                    review.get("items").size(),
                    review.get("compared").asBoolean());
        }
        note(visit, review.has("edition") ? "open the review of version " + before : "the review does not open");
    }

    private void signOff(Case visit) throws IOException {
        if (visit.openPage == null) {
            openReview(visit);
        }
        Seen seen = visit.openPage;
        int item = random.nextInt(Integer.MAX_VALUE);
        int kind = random.nextInt(8);
        if (seen == null) {
            return;
        }
        visit.openPage = null;
        String reader = String.format(Locale.ROOT, "Reader %02d", ++readers);
        List<String> decision =
                seen.items() == 0 ? List.of() : decision(kind, 1 + item % seen.items(), seen.compared());
        List<String> fields = new ArrayList<>(List.of("edition", seen.edition(), "reader", reader));
        fields.addAll(decision);
        int status =
                node.act(visit.study, "sign-off", fields.toArray(String[]::new)).statusCode();
        note(visit, reader + " signs version " + seen.earliestVersion() + " " + decision + ": " + status);
        assertThat(status).isIn(200, 409);
        if (status == 200) {
            visit.signOffsByReader.put(reader, new SignOff(seen, !decision.isEmpty()));
        }
    }

    private static List<String> decision(int kind, int item, boolean compared) {
        return switch (kind) {
            case 0, 1, 2 -> List.of("decision-" + item, "reject");
            case 3 -> List.of("location-" + item, "infratentorial");
            case 4 -> List.of("decision-" + item, compared ? "unchanged" : "accept");
            default -> List.of();
        };
    }

    private void analyseAgain(Case visit) {
        List<String> priors = new ArrayList<>(List.of("", "", "none"));
        cases.stream()
                .filter(each -> each.year < visit.year)
                .forEach(each -> priors.add(each.study.id().text()));
        analyseAgain(visit, random.nextInt(3) == 0 ? "none" : "", oneOf(priors));
    }

    /** Returns whether the node has accepted the request. */
    boolean analyseAgain(Case visit, String t1, String prior) {
        int status = node.act(visit.study, "analyse", "t1", t1, "prior", prior).statusCode();
        note(visit, "analyse again with T1 '" + t1 + "' and prior '" + prior + "': " + status);
        assertThat(status).isIn(200, 400, 409);
        if (status == 200) {
            visit.t1Choice = t1;
            visit.priorChoice = prior;
        }
        return status == 200;
    }

    private void breakTheWorker(Case visit) {
        visit.fault = random.nextBoolean() ? Fault.ANALYSIS : Fault.COMPARISON;
        note(visit, "the worker fails at its " + visit.fault);
        if (random.nextBoolean()) {
            analyseAgain(visit);
        }
    }

    /** Ends every fault of the worker. */
    void mend() {
        cases.forEach(visit -> visit.fault = Fault.NONE);
    }

    void retryWhatFailed() throws IOException {
        for (Case visit : sent()) {
            if (node.view(visit.study).at("/study/canRetry").asBoolean()) {
                mendAndRetry(visit);
            }
        }
    }

    private void mendAndRetry(Case visit) {
        visit.fault = Fault.NONE;
        note(
                visit,
                "the worker is mended; retry: " + node.act(visit.study, "retry").statusCode());
    }

    void beforeAnalysing(Grid flair) {
        failIf(Fault.ANALYSIS, flair);
    }

    void beforeComparing(Grid flair) {
        failIf(Fault.COMPARISON, flair);
    }

    private void failIf(Fault fault, Grid flair) {
        if (cases.stream().anyMatch(visit -> visit.fault == fault && PhantomStudy.isOf(flair, id(), visit.year))) {
            throw new IllegalStateException("The worker is broken");
        }
    }

    private int versionOf(Case visit) throws IOException {
        return node.view(visit.study).at("/study/version").asInt();
    }

    private String id() {
        return "SEED-" + seed;
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void note(Case visit, String step) {
        steps.add(visit.year + " (" + visit.study.id() + "): " + step);
    }
}
