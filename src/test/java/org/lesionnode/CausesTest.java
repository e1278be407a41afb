package org.lesionnode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.UncheckedIOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CausesTest {
    @Test
    void aCauseIsGivenInWordsAndNeverAsAClassName() {
        assertThat(Stream.of(
                                new NoSuchFileException("a.yaml"),
                                new UncheckedIOException(new AccessDeniedException("data")),
                                new FileSystemException("data", null, "No space left on device"),
                                new UnknownHostException("pacs"),
                                new OutOfMemoryError("Java heap space"),
                                new NullPointerException())
                        .map(Causes::of))
                .containsExactly(
                        "a.yaml: no such file or folder",
                        "data: permission denied",
                        "data: No space left on device",
                        "the host name is unknown",
                        "out of memory; raise -Xmx in JAVA_OPTS",
                        "an internal error; see the log");
    }

    @Test
    void theKindOfAFailureQuotesNothing() {
        assertThat(Causes.kindOf(new IllegalArgumentException("Doe^Jane"))).doesNotContain("Doe");
    }
}
