package org.lesionnode.node.admin;

import static org.lesionnode.node.admin.Site.done;
import static org.lesionnode.node.admin.Site.json;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.lesionnode.node.metrics.Metrics;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.Json;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.web.Pages;
import org.lesionnode.node.web.Reply;
import org.lesionnode.node.web.Request;
import org.lesionnode.node.web.User.Role;

/** The paths that show the node and its studies. */
public record StatusPaths(Site site, NodeStatus status, StudyViews studies, StudyHandling handling, Metrics metrics) {
    private static final int PAGE_ROWS = 50;
    private static final int MOST_ROWS = 1000;

    public void register() {
        site.route("GET /", Role.READER, (request, path) -> home(request));
        site.route(
                "GET /assets/(page.css|page.js|review.js|viewer.js|icon.svg)",
                Role.READER,
                (request, path) -> Pages.asset(path.group(1)));
        site.route("GET /health", Role.READER, (request, path) -> health(request));
        site.route(
                "GET /metrics",
                Role.READER,
                (request, path) -> Reply.of(200, "text/plain; version=0.0.4", metrics.scrape()));
        site.route("GET /api/status", Role.READER, (request, path) -> json(200, status.status()));
        site.route("GET /api/studies", Role.READER, (request, path) -> json(200, listing(request)));
        site.audited(
                "GET /api/findings.csv",
                Role.READER,
                "downloaded all findings",
                (request, path) ->
                        Reply.of(200, "text/csv", new FindingsTable(studies.otherMeasurementKeys()).of(studies.all())));
        // By POST, so that no name is in a URL, a browser's history or a proxy's log.
        site.audited(
                "POST /search",
                Role.READER,
                "searched",
                (request, path) ->
                        site.page("found", "./", request, Map.of("q", request.text("q"), "listing", found(request))));
        site.audited("POST /api/search", Role.READER, "searched", (request, path) -> json(200, found(request)));
        site.view("GET /studies/NAME", (study, request, path) -> site.page("study", "../", request, pageOf(study)));
        site.view("GET /api/studies/NAME", (study, request, path) -> json(200, detailOf(study)));
        site.view("GET /api/studies/NAME/result", (study, request, path) -> result(study, request));
        site.view("GET /api/studies/NAME/files/NAME", (study, request, path) -> picture(study, path.group(2)));
    }

    private Reply home(Request request) {
        String text = request.text("q");
        String show = Stream.of("trouble", "unsigned")
                .filter(request.text("show")::equals)
                .findFirst()
                .orElse("");
        return site.page(
                "home",
                "./",
                request,
                Map.of(
                        "listing",
                        listing(request),
                        "q",
                        text,
                        "encodedQ",
                        URLEncoder.encode(text, StandardCharsets.UTF_8),
                        "show",
                        show,
                        "troubled",
                        show.equals("trouble"),
                        "unsigned",
                        show.equals("unsigned")));
    }

    private StudyViews.Listing listing(Request request) {
        return studies.list(
                request.text("q"),
                request.text("show"),
                request.number("offset", 0, Integer.MAX_VALUE),
                request.number("limit", PAGE_ROWS, MOST_ROWS));
    }

    private StudyViews.Found found(Request request) {
        return studies.search(request.text("q"), request.number("limit", PAGE_ROWS, MOST_ROWS));
    }

    private Map<String, Object> detailOf(StudyRecord study) throws IOException {
        return withActions(studies.detailOf(study), study);
    }

    /** The page lists the deliveries of the current version alone. */
    private Map<String, Object> pageOf(StudyRecord study) throws IOException {
        StudyViews.StudyDetail detail = studies.detailOf(study);
        Map<String, Object> page = withActions(detail, study);
        page.put(
                "deliveries",
                detail.deliveries().stream()
                        .filter(each -> each.version() == detail.study().version())
                        .map(Json::tree)
                        .toList());
        return page;
    }

    private Map<String, Object> withActions(StudyViews.StudyDetail detail, StudyRecord study) throws IOException {
        Map<String, Object> all = new LinkedHashMap<>(Json.tree(detail));
        all.put("review", handling.reviewOf(study));
        all.put("steering", handling.steeringOf(study));
        return all;
    }

    private Reply result(StudyRecord study, Request request) {
        int version = request.number("version", 0, Integer.MAX_VALUE);
        Optional<IssuedResult> result = studies.result(study, version);
        if (result.isEmpty()) {
            return done(
                    404,
                    version == 0 ? "The study has no result." : "The study's result has no version " + version + ".");
        }
        return studies.documentOf(result.get())
                .map(document -> Reply.of(200, "application/json", document))
                .orElseGet(
                        () -> done(
                                404,
                                "An earlier release issued this version, and kept only the figures that the study has. Have it analysed again."));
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
}
