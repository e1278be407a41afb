package org.lesionnode.node.admin;

import static org.lesionnode.node.admin.Site.done;
import static org.lesionnode.node.admin.Site.json;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.lesionnode.node.delivery.DestinationClient;
import org.lesionnode.node.store.AuditTable;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.web.Reply;
import org.lesionnode.node.web.Request;
import org.lesionnode.node.web.User.Role;

/** The paths of an administrator's actions, and of the audit log. */
public record AdminPaths(
        Site site, NodeParts node, StudyViews studies, Retries retries, Reanalysis reanalysis, Erasure erasure) {
    private static final int AUDIT_ROWS = 100;
    private static final int MOST_ROWS = 10_000;

    private record AuditPage(List<AuditTable.AuditEntry> entries, int next, String only) {}

    public void register() {
        Role admin = Role.ADMINISTRATOR;
        site.ofStudy("POST /api/studies/NAME/retry", admin, (study, request, path) -> retry(study, request));
        site.ofStudy("POST /api/studies/NAME/resend", admin, (study, request, path) -> resend(study, request));
        site.ofStudy("POST /api/studies/NAME/analyse", admin, (study, request, path) -> analyse(study, request));
        site.ofStudy("POST /api/studies/NAME/withdraw", admin, (study, request, path) -> withdraw(study, request));
        site.ofStudy("POST /api/studies/NAME/erase-patient", admin, (study, request, path) -> erase(study, request));
        site.route("POST /api/destinations/NAME/test", admin, (request, path) -> test(path.group(1)));
        site.audited("POST /api/retry", admin, "retried all", (request, path) -> done(200, retryAll()));
        site.audited("POST /api/requeue", admin, "requeued all", (request, path) -> done(200, requeue()));
        site.audited("POST /retry", admin, "retried all", (request, path) -> Reply.text(200, retryAll()));
        site.audited("POST /requeue", admin, "requeued all", (request, path) -> Reply.text(200, requeue()));
        site.route("GET /audit", admin, (request, path) -> site.page("audit", "./", request, audit(request)));
        site.route("GET /api/audit", admin, (request, path) -> json(200, audit(request)));
    }

    private Reply retry(StudyRecord study, Request request) throws IOException {
        if (!studies.rowOf(study).canRetry()) {
            return done(
                    409, study.hasFiles() ? "Nothing of this study has failed." : "The study's images are deleted.");
        }
        retries.retryStudy(study.id());
        site.audit(request, "retried", study.id(), "");
        return done(200, "The study is queued again.");
    }

    private Reply resend(StudyRecord study, Request request) throws IOException {
        String name = request.text("destination");
        List<DestinationClient> targets = name.isEmpty()
                ? node.destinations().all()
                : node.destinations().named(name).stream().toList();
        if (targets.isEmpty()) {
            return done(404, "There is no such destination.");
        }
        int count = retries.resend(study, targets);
        if (count == 0) {
            return done(
                    409,
                    "The data folder holds no result of this study that the destination takes."
                            + (targets.stream().anyMatch(DestinationClient::awaitsSignOff)
                                    ? " It takes results only after sign-off."
                                    : ""));
        }
        site.audit(request, "resent", study.id(), "to " + (name.isEmpty() ? "every destination" : name));
        return done(200, "Series queued for delivery: " + count + ".");
    }

    private Reply analyse(StudyRecord study, Request request) {
        if (!node.data().hasImages(study.id())) {
            return done(409, "The study's images have expired. Send it again first.");
        }
        Reanalysis.ReanalysisRequest asked =
                new Reanalysis.ReanalysisRequest(request.text("flair"), request.text("t1"), request.text("prior"));
        reanalysis.request(study, asked);
        site.audit(request, "analysed again", study.id(), asked.summary());
        return done(200, "The study is analysed again. If the result differs, it is sent as a new version.");
    }

    private Reply withdraw(StudyRecord study, Request request) throws IOException {
        Optional<String> answer = reanalysis.withdrawVisit(study.id());
        answer.ifPresent(unused -> site.audit(request, "withdrew the visit", study.id(), ""));
        return answer.map(message -> done(200, message)).orElseGet(() -> done(409, "No visit of this study is kept."));
    }

    private Reply erase(StudyRecord study, Request request) throws IOException {
        Erasure.ErasureResult result =
                erasure.erasePatientOf(study.id(), Site.userOf(request).name());
        return done(result.erased() ? 200 : 409, result.message());
    }

    private Reply test(String name) {
        Optional<DestinationClient> destination = node.destinations().named(name);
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

    private AuditPage audit(Request request) {
        int offset = request.number("offset", 0, Integer.MAX_VALUE);
        int count = request.number("limit", AUDIT_ROWS, MOST_ROWS);
        List<AuditTable.AuditEntry> entries = node.catalogue().audit().latest(request.text("study"), offset, count + 1);
        return new AuditPage(
                entries.stream().limit(count).toList(),
                entries.size() > count ? offset + count : 0,
                request.text("study"));
    }
}
