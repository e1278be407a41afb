package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lesionnode.LogLines;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.routing.RouteFiles;

class SiteRoutesTest extends WithNodeAndPacs {
    @BeforeEach
    void copyRoutes() throws IOException {
        node.routes = folder.resolve("routes");
        FileUtils.copyDirectory(Path.of("routes").toFile(), node.routes.toFile());
    }

    private static String manualsExample() throws IOException {
        return Files.readString(Path.of("docs/routes.md")).split("```(yaml)?\n", -1)[1];
    }

    @Test
    void theNodeStartsWithTheManualsExampleAsItIsWritten() throws IOException {
        Files.writeString(node.routes.resolve("daily-retry.yaml"), manualsExample());

        startBoth();

        assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
    }

    @Test
    void theManualsExampleRetriesADeadLetter() throws IOException {
        String example = manualsExample();
        Files.writeString(node.routes.resolve("site-retry.yml"), example.replaceAll("(delay|period)=\\w+", "$1=300"));
        AtomicInteger attempts = new AtomicInteger();
        node.analyser = (visit, listener) -> {
            if (attempts.incrementAndGet() <= node.attempts) {
                throw new IllegalStateException("not yet");
            }
            return node.spots.analyse(visit, listener);
        };
        startBoth();

        node.send(study.files());

        node.awaitStage(study, Stage.DONE);
        assertThat(node.metric("lesionnode_outcomes_total{result=\"failed\"}")).isEqualTo(1);
    }

    @Test
    void aCopyOfAShippedFileDoesNotReplaceIt() throws IOException {
        String original = Files.readString(node.routes.resolve("3-deliver.yaml"));
        Files.writeString(node.routes.resolve("3-deliver copy.yaml"), original.replace("fileOrGiveUp", "noSuchMethod"));
        Files.writeString(node.routes.resolve("._3-deliver.yaml"), "{");

        try (LogLines log = new LogLines()) {
            startBoth();
            assertThat(log.lines)
                    .anyMatch(line ->
                            line.contains("3-deliver copy.yaml is not loaded: another file has the route file"));
        }
        assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
    }

    @Test
    void aFileThatIsBrokenOrMissingIsNamed() throws IOException {
        Path own = Files.writeString(node.routes.resolve("site.yaml"), "- route: {form: timer:x}");
        assertThatThrownBy(node::start).hasMessageContaining("site.yaml");

        Files.delete(own);
        Files.delete(node.routes.resolve("4-clean-up.yaml"));
        assertThatThrownBy(node::start).hasMessageContaining("4-clean-up.yaml: no such file");
    }

    @Test
    void theShippedRoutesNameNoClassOfTheProduct() throws IOException {
        for (Path file : RouteFiles.ofNode(node.routes, true, true)) {
            assertThat(Files.readString(file)).doesNotContainPattern("org\\.lesionnode[\\w.]*\\.[A-Z]");
        }
    }
}
