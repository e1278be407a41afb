package org.lesionnode.node.admin;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lesionnode.lesion.Findings;
import org.lesionnode.node.delivery.DestinationClient;
import org.lesionnode.node.delivery.Destinations;
import org.lesionnode.node.metrics.Metrics;
import org.lesionnode.node.store.Json;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.web.Pages;
import org.lesionnode.node.web.Reply;
import org.lesionnode.node.web.Request;
import org.lesionnode.node.web.WebServer;

/** The paths of the status page and of the JSON API, and what answers each. */
public final class StatusSite implements WebServer.Handler {
    /** A supervisor may ask without the password, and then learns only whether the node is up. */
    public static final Set<String> OPEN_PATHS = Set.of("/health");

    private static final int PAGE_ROWS = 50;
    private static final int MOST_ROWS = 1000;
    private static final String NAME = "(\\w[\\w.-]{0,99})";

    private interface Action {
        Reply on(Request request, MatchResult path) throws IOException;
    }

    private interface StudyAction {
        Reply on(StudyRecord study, Request request, MatchResult path) throws IOException;
    }

    private record Route(String method, Pattern path, Action action) {}

    private record ActionResult(boolean ok, String message) {}

    private final List<Route> routes = new ArrayList<>();
    private final Pages pages = new Pages();
    private final NodeStatus status;
    private final StudyViews studies;
    private final Destinations destinations;
    private final Retries retries;

    public StatusSite(
            NodeStatus status, StudyViews studies, Destinations destinations, Retries retries, Metrics metrics) {
        this.status = status;
        this.studies = studies;
        this.destinations = destinations;
        this.retries = retries;
        route("GET /", (request, path) -> home(request));
        route("GET /studies/NAME", ofStudy((study, request, path) -> page("study", "../", studies.detailOf(study))));
        route("GET /assets/(page.css|page.js|icon.svg)", (request, path) -> Pages.asset(path.group(1)));
        route("GET /health", (request, path) -> health(request));
        route("GET /metrics", (request, path) -> Reply.of(200, "text/plain; version=0.0.4", metrics.scrape()));
        route("GET /api/status", (request, path) -> json(200, status.status()));
        route(
                "GET /api/findings.csv",
                (request, path) -> Reply.of(200, "text/csv", new FindingsTable().of(studies.all())));
        route("GET /api/studies", (request, path) -> json(200, search(request)));
        route("GET /api/studies/NAME", ofStudy((study, request, path) -> json(200, studies.detailOf(study))));
        route("GET /api/studies/NAME/files/NAME", ofStudy((study, request, path) -> picture(study, path.group(2))));
        route("POST /api/studies/NAME/retry", ofStudy((study, request, path) -> retry(study)));
        route(
                "POST /api/studies/NAME/resend",
                ofStudy((study, request, path) -> resend(study, request.text("destination"))));
        route("POST /api/destinations/NAME/test", (request, path) -> test(path.group(1)));
        route("POST /api/retry", (request, path) -> done(200, retryAll()));
        route("POST /api/requeue", (request, path) -> done(200, requeue()));
        route("POST /retry", (request, path) -> Reply.text(200, retryAll()));
        route("POST /requeue", (request, path) -> Reply.text(200, requeue()));
    }

    @Override
    public Reply answer(Request request) throws IOException {
        for (Route route : routes) {
            Matcher path = route.path().matcher(request.path());
            if (route.method().equals(request.method()) && path.matches()) {
                return route.action().on(request, path);
            }
        }
        return Reply.text(404, "There is no such path for this method. The page is at /, and actions need POST.");
    }

    private void route(String call, Action action) {
        String[] parts = call.split(" ", 2);
        routes.add(
                new Route(parts[0], Pattern.compile(parts[1].replace(".", "\\.").replace("NAME", NAME)), action));
    }

    private Action ofStudy(StudyAction action) {
        return (request, path) -> {
            Optional<StudyRecord> study = studies.find(path.group(1));
            return study.isPresent() ? action.on(study.get(), request, path) : done(404, "There is no such study.");
        };
    }

    private Reply home(Request request) {
        String text = request.text("q");
        return page(
                "home",
                "./",
                Map.of(
                        "listing", search(request),
                        "q", text,
                        "encodedQ", URLEncoder.encode(text, StandardCharsets.UTF_8),
                        "troubled", wantsFailedOnly(request)));
    }

    private Reply page(String name, String root, Object content) {
        Map<String, Object> values = new HashMap<>(Json.tree(content));
        values.putAll(Map.of("root", root, "node", Json.tree(status.status()), "disclaimer", Findings.DISCLAIMER));
        return pages.page(name, values);
    }

    private StudyViews.Listing search(Request request) {
        return studies.search(
                request.text("q"),
                wantsFailedOnly(request),
                request.number("offset", 0, Integer.MAX_VALUE),
                request.number("limit", PAGE_ROWS, MOST_ROWS));
    }

    private static boolean wantsFailedOnly(Request request) {
        return request.text("show").equals("trouble");
    }

    private Reply health(Request request) {
        NodeStatus.Health health = status.health();
        return json(
                health.problems().isEmpty() ? 200 : 503,
                request.trusted() ? health : Map.of("status", health.status()));
    }

    private Reply picture(StudyRecord study, String name) throws IOException {
        Optional<Path> file = studies.picture(study, name);
        return file.isPresent() ? Reply.file(file.get()) : done(404, "The study has no such file.");
    }

    private Reply retry(StudyRecord study) throws IOException {
        if (!studies.rowOf(study).canRetry()) {
            return done(
                    409, study.hasFiles() ? "Nothing of this study has failed." : "The study's images are deleted.");
        }
        retries.retryStudy(study.id());
        return done(200, "The study is queued again.");
    }

    private Reply resend(StudyRecord study, String name) throws IOException {
        List<DestinationClient> targets = name.isEmpty()
                ? destinations.all()
                : destinations.named(name).stream().toList();
        if (targets.isEmpty()) {
            return done(404, "There is no such destination.");
        }
        int count = retries.resend(study, targets);
        return count == 0
                ? done(409, "The data folder holds no result of this study that the destination takes.")
                : done(200, "Series queued for delivery: " + count + ".");
    }

    private Reply test(String name) {
        Optional<DestinationClient> destination = destinations.named(name);
        if (destination.isEmpty()) {
            return done(404, "There is no such destination.");
        }
        String fault = destination.get().test().fault();
        return fault.isEmpty() ? done(200, destination.get().address() + " answers.") : done(502, fault);
    }

    private String retryAll() throws IOException {
        return "Studies retried: " + retries.retryDeadLetters();
    }

    private String requeue() throws IOException {
        retries.requeueUnfinished();
        return "Everything unfinished is queued again.";
    }

    private static Reply done(int status, String message) {
        return json(status, new ActionResult(status == 200, message));
    }

    private static Reply json(int status, Object value) {
        return Reply.of(status, "application/json", Json.text(value) + "\n");
    }
}
