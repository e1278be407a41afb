package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.web.AccountFile;
import org.lesionnode.node.web.User;

class AccountsTest extends WithNodeAndPacs {
    private static final String READER = "eva:pässword of Eva";
    private static final String ADMINISTRATOR = "ben:password: of Ben";
    private static final String SHARED = "admin:the released one";

    private AccountFile accounts;

    @BeforeEach
    void start() throws IOException {
        accounts = new AccountFile(folder.resolve("accounts"));
        accounts.put(new User("eva", User.Role.READER, "Dr Eva Rao"), "pässword of Eva");
        accounts.put(new User("ben", User.Role.ADMINISTRATOR, "Ben"), "password: of Ben");
        node.accounts = accounts.file();
        node.password = "the released one";
        node.following(TestNode.PATIENCE, null);
        startBoth();
        node.process(study);
    }

    private HttpResponse<String> call(String credentials, String call, String... fields) {
        String[] parts = call.replace("STUDY", "studies/" + study.id()).split(" ", 2);
        HttpRequest.Builder request =
                parts[0].equals("GET") ? node.post(parts[1]).GET() : node.form(parts[1], fields);
        if (credentials != null) {
            request.header(
                    "Authorization",
                    "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8)));
        }
        return Loopback.send(request, HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void aReaderViewsAndCorrectsAnAdministratorDoesTheRestAndTheAuditLogSaysWho() throws IOException {
        List<String> readers = List.of(
                "GET /",
                "GET /STUDY",
                "GET /STUDY/review",
                "GET /api/STUDY",
                "GET /api/STUDY/review",
                "GET /api/STUDY/files/close-up-0001.png",
                "GET /api/studies",
                "GET /api/status",
                "GET /api/findings.csv",
                "GET /metrics",
                "POST /search",
                "POST /api/search");
        List<String> administrators = List.of(
                "GET /audit",
                "GET /api/audit",
                "POST /retry",
                "POST /requeue",
                "POST /api/retry",
                "POST /api/requeue",
                "POST /api/destinations/pacs/test",
                "POST /api/STUDY/resend",
                "POST /api/STUDY/withdraw",
                "POST /api/STUDY/analyse");
        for (String call : readers) {
            assertThat(call(null, call).statusCode()).as(call).isEqualTo(401);
            assertThat(call(READER, call).statusCode()).as(call).isEqualTo(200);
        }
        for (String call : Stream.concat(
                        administrators.stream(), Stream.of("POST /api/STUDY/retry", "POST /api/STUDY/erase-patient"))
                .toList()) {
            assertThat(call(null, call).statusCode()).as(call).isEqualTo(401);
            assertThat(call(READER, call).statusCode()).as(call).isEqualTo(403);
        }
        assertThat(call(READER, "GET /STUDY").body()).doesNotContain("Erase", "Resend");
        String edition = new ObjectMapper()
                .readTree(call(READER, "GET /api/STUDY/review").body())
                .get("edition")
                .asText();
        assertThat(call(null, "POST /api/STUDY/sign-off", "edition", edition, "reader", "Anyone")
                        .statusCode())
                .isEqualTo(401);
        call(READER, "POST /api/STUDY/sign-off", "edition", edition, "reader", "Somebody Else");
        node.awaitDetail(study, "Reviewed by Dr Eva Rao");
        for (String call : administrators) {
            assertThat(call(ADMINISTRATOR, call).statusCode()).as(call).isEqualTo(200);
        }
        node.awaitStage(study, Stage.DONE);
        assertThat(call(SHARED, "POST /api/STUDY/erase-patient").statusCode()).isEqualTo(200);

        JsonNode entries = new ObjectMapper()
                .readTree(call(SHARED, "GET /api/audit?study=" + study.id()).body())
                .get("entries");
        assertThat(entries.valueStream()
                        .map(entry -> entry.get("user").asText() + " "
                                + entry.get("action").asText()))
                .containsExactly(
                        "admin erased",
                        "ben analysed again",
                        "ben withdrew the visit",
                        "ben resent",
                        "eva corrected",
                        "eva viewed");
        assertThat(Files.readString(accounts.file())).doesNotContain("of Eva", "of Ben");
    }

    @Test
    void failuresSlowOneNameDownAndARemovedAccountIsOutAtOnce() throws IOException {
        assertThat(call(READER, "GET /").statusCode()).isEqualTo(200);
        assertThat(call("eva:password: of Ben", "GET /").statusCode()).isEqualTo(401);

        HttpResponse<String> slowed = Loopback.await("the pause")
                .until(() -> call("ben:" + System.nanoTime(), "GET /"), answer -> answer.statusCode() != 401);

        assertThat(slowed.statusCode()).isEqualTo(429);
        assertThat(slowed.headers().firstValue("Retry-After")).isPresent();
        assertThat(call(READER, "GET /").statusCode()).isEqualTo(200);
        assertThat(call(null, "GET /health").body()).isEqualTo("{\"status\":\"UP\"}\n");
        Loopback.await("the end of the pause")
                .until(() -> call(ADMINISTRATOR, "GET /").statusCode() == 200);

        accounts.remove("eva");
        assertThat(call(READER, "GET /").statusCode()).isEqualTo(401);
        Files.delete(accounts.file());
        assertThat(call(ADMINISTRATOR, "GET /").statusCode()).isIn(401, 429);
        assertThat(call(SHARED, "GET /").statusCode()).isEqualTo(200);
    }
}
