package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Closeable;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.lesionnode.Loopback;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.cli.config.NodeConfiguration;

/** A node that sends every output to a PACS. Each step saves all that a user then sees of a study, in a new folder. */
final class ObservedNode implements Closeable {
    private final Path root;
    private final TestPacs pacs;
    private final Node node;

    ObservedNode(Path root, Examiner pipeline) throws IOException {
        this.root = root;
        pacs = new TestPacs(root.resolve("pacs")).start();
        Configuration keys = Configuration.defaults()
                .with("dicom.port", 0)
                .with("http.port", 0)
                .with("dicom.quiet-seconds", 0)
                .with("storage.folder", root.resolve("data"))
                .with("storage.min-free-mb", 1)
                .with("pacs.address", "PACS@" + Loopback.HOST + ":" + pacs.address.port())
                .with("pacs.timeout-seconds", TestNode.PATIENCE.toSeconds())
                // JPEG would blur the outlines' colours.
                .with("pacs.compress-overlay", false);
        node = Node.start(new NodeConfiguration(keys).node(), WorkerSettings.following(pipeline, 1));
    }

    Path process(TinyStudy study, String name) throws IOException {
        TestNode.scannerOf(node.dicomPort()).store(study.files());
        Loopback.await("the study's end")
                .atMost(Duration.ofMinutes(20))
                .until(() -> node.latestStudies(100).stream()
                        .anyMatch(each -> each.uid().equals(study.uid()) && each.isAtRest()));
        return save(study, 0, name);
    }

    /** The reader gives each item of the review list a decision such as "decision=reject", a "location=", or "". */
    Path sign(TinyStudy study, String name, Function<JsonNode, String> reader) throws IOException {
        String path = "/api/studies/" + study.id();
        int copies = pacs.copiesOf(study).size();
        int version = json(path + "/result").at("/version/number").asInt();
        JsonNode review = json(path + "/review");
        StringBuilder form = new StringBuilder(
                "reader=Reader+One&edition=" + review.get("edition").asText());
        for (JsonNode item : review.get("items")) {
            String field = reader.apply(item);
            if (!field.isEmpty()) {
                form.append('&').append(field.replace("=", "-" + item.get("number") + "="));
            }
        }
        HttpResponse<String> answer = Loopback.send(
                Loopback.request(node.httpPort(), path + "/sign-off")
                        .header("Content-Type", "application/x-www-form-urlencoded")
                        .POST(HttpRequest.BodyPublishers.ofString(form.toString())),
                HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        Loopback.await("the signed version")
                .atMost(Duration.ofMinutes(20))
                .until(() -> json(path).at("/study/version").asInt() > version
                        && node.latestStudies(100).stream().allMatch(StudyStatus::isAtRest));
        return save(study, copies, name);
    }

    private Path save(TinyStudy study, int earlierCopies, String name) throws IOException {
        Path folder = Files.createDirectories(root.resolve("outputs").resolve(name));
        Path dicom = Files.createDirectory(folder.resolve("dicom"));
        List<TestPacs.Copy> copies = pacs.copiesOf(study);
        for (int at = earlierCopies; at < copies.size(); at++) {
            Files.copy(copies.get(at).file(), dicom.resolve(at + ".dcm"));
        }
        Path flair = Files.createDirectory(folder.resolve("flair"));
        for (Path file : study.flair()) {
            Files.copy(file, flair.resolve(file.getFileName()));
        }
        String api = "/api/studies/" + study.id();
        Map<String, String> paths = Map.of(
                "result.json",
                api + "/result",
                "study.json",
                api,
                "review.json",
                api + "/review",
                "studies.json",
                "/api/studies",
                "findings.csv",
                "/api/findings.csv",
                "list.html",
                "/",
                "study.html",
                "/studies/" + study.id());
        for (Map.Entry<String, String> each : paths.entrySet()) {
            Files.writeString(folder.resolve(each.getKey()), get(each.getValue()));
        }
        return folder;
    }

    private JsonNode json(String path) throws IOException {
        return new ObjectMapper().readTree(get(path));
    }

    private String get(String path) {
        HttpResponse<String> answer = Loopback.get(node.httpPort(), path);
        assertThat(answer.statusCode()).as("%s: %s", path, answer.body()).isEqualTo(200);
        return answer.body();
    }

    @Override
    public void close() throws IOException {
        try (pacs) {
            node.close();
        }
    }
}
