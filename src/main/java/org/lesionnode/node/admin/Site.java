package org.lesionnode.node.admin;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Findings;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.Json;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.web.Pages;
import org.lesionnode.node.web.Reply;
import org.lesionnode.node.web.Request;
import org.lesionnode.node.web.User;
import org.lesionnode.node.web.User.Role;
import org.lesionnode.node.web.WebServer;

/** The paths of the pages and the API. Each names the role that it needs, and what is done to a study is audited here. */
public final class Site implements WebServer.Handler {
    /** A supervisor may ask without the password, and then learns only whether the node is up. */
    public static final Set<String> OPEN_PATHS = Set.of("/health");

    private static final String NAME = "(\\w[\\w.-]{0,99})";

    interface Action {
        Reply on(Request request, MatchResult path) throws IOException;
    }

    interface StudyAction {
        Reply on(StudyRecord study, Request request, MatchResult path) throws IOException;
    }

    private record Route(String method, Pattern path, Role role, Action action) {}

    private record ActionResult(boolean ok, String message) {}

    private final List<Route> routes = new ArrayList<>();
    private final Pages pages = new Pages();
    private final Catalogue catalogue;
    private final NodeStatus status;

    public Site(Catalogue catalogue, NodeStatus status) {
        this.catalogue = catalogue;
        this.status = status;
    }

    @Override
    public Reply answer(Request request) throws IOException {
        for (Route route : routes) {
            Matcher path = route.path().matcher(request.path());
            if (route.method().equals(request.method()) && path.matches()) {
                return OPEN_PATHS.contains(request.path()) || userOf(request).may(route.role())
                        ? route.action().on(request, path)
                        : done(403, "Only an administrator may do this.");
            }
        }
        return Reply.text(404, "There is no such path for this method. The page is at /, and actions need POST.");
    }

    /** The call is such as "GET /studies/NAME". */
    void route(String call, Role role, Action action) {
        String[] parts = call.split(" ", 2);
        routes.add(
                new Route(parts[0], Pattern.compile(parts[1].replace(".", "\\.").replace("NAME", NAME)), role, action));
    }

    /** The audit log says this of each call that succeeds. */
    void audited(String call, Role role, String deed, Action action) {
        route(call, role, (request, path) -> {
            Reply reply = action.on(request, path);
            if (reply.isOk()) {
                audit(request, deed, null, "");
            }
            return reply;
        });
    }

    /** The first name in the call is a study's id. The action writes the audit log itself. */
    void ofStudy(String call, Role role, StudyAction action) {
        route(call, role, (request, path) -> {
            Optional<StudyRecord> study = catalogue.studies().find(new StudyId(path.group(1)));
            return study.isPresent() ? action.on(study.get(), request, path) : done(404, "There is no such study.");
        });
    }

    void view(String call, StudyAction action) {
        ofStudy(call, Role.READER, (study, request, path) -> {
            catalogue.audit().viewed(userOf(request).name(), study.id());
            return action.on(study, request, path);
        });
    }

    void audit(Request request, String deed, @Nullable StudyId study, String detail) {
        catalogue.audit().add(userOf(request).name(), deed, study, detail);
    }

    /** The root leads from the page to the home page. */
    Reply page(String name, String root, Request request, Object content) {
        Map<String, Object> values = new HashMap<>(Json.tree(content));
        User user = userOf(request);
        values.putAll(Map.of(
                "root",
                root,
                "node",
                Json.tree(status.status()),
                "disclaimer",
                Findings.DISCLAIMER,
                "signedIn",
                user.fullName(),
                "admin",
                user.may(Role.ADMINISTRATOR)));
        return pages.page(name, values);
    }

    static User userOf(Request request) {
        return Objects.requireNonNull(request.user());
    }

    static Reply done(int status, String message) {
        return json(status, new ActionResult(status == 200, message));
    }

    static Reply json(int status, Object value) {
        return Reply.of(status, "application/json", Json.text(value) + "\n");
    }
}
