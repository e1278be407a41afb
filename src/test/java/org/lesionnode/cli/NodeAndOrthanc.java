package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.Orthanc;
import org.lesionnode.dicom.InstanceIdentity;

/** {@code serve} with the shipped models, as a process of its own, and the Orthanc that gets its results. */
final class NodeAndOrthanc implements AutoCloseable {
    private final int port = Loopback.freePort();
    private final Path root;
    private final Orthanc pacs;
    private final Process node;

    NodeAndOrthanc(Path root, Object... flags) throws IOException {
        this.root = root;
        pacs = new Orthanc(root.resolve("pacs"));
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        Stream<String> command = Stream.of(
                        List.of(java, "@jvm.options", "-cp", System.getProperty("java.class.path")),
                        List.of(Main.class.getName(), "serve", "--port", port, "--http-port", Loopback.freePort()),
                        List.of("--pacs", pacs.address(), "--data", root.resolve("data"), "--quiet-seconds", 0),
                        List.of(flags))
                .flatMap(words -> words.stream().map(Object::toString));
        node = new ProcessBuilder(command.toList())
                .redirectErrorStream(true)
                .redirectOutput(root.resolve("node.log").toFile())
                .start();
    }

    /** Sends a study with storescu, and returns its UID. */
    String send(Path study) throws IOException {
        store(study);
        return InstanceIdentity.read(study.resolve("flair/0001.dcm")).studyInstanceUid();
    }

    void store(Path files) throws IOException {
        Loopback.await("the node's start").until(() -> nodeLog().contains("Listening as"));
        Dcmtk.Run sent = Dcmtk.store("LESIONNODE", port, files);
        assertThat(sent.status()).as(sent.output()).isZero();
    }

    Path awaitResult(String modality, String study) {
        return awaitResult(modality, study, List.of());
    }

    /** One that is none of those seen. */
    Path awaitResult(String modality, String study, List<Path> seen) {
        List<InstanceIdentity> known = seen.stream().map(InstanceIdentity::read).toList();
        return Loopback.await("the " + modality + " in the PACS")
                .pollInterval(Duration.ofMillis(500))
                .failFast("The node died", () -> !node.isAlive())
                .until(
                        () -> pacs.download(modality, Files.createTempDirectory(root, modality)).stream()
                                .filter(file -> InstanceIdentity.read(file)
                                        .studyInstanceUid()
                                        .equals(study))
                                .filter(file -> !known.contains(InstanceIdentity.read(file)))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    /** Until the log has said so this often. */
    void awaitLog(String words, int times) {
        Loopback.await(words)
                .pollInterval(Duration.ofMillis(250))
                .until(() -> StringUtils.countMatches(nodeLog(), words) >= times);
    }

    /** {@code VmRSS} is the resident memory now, and {@code VmHWM} its peak. */
    double gigabytes(String field) throws IOException {
        String status = Files.readString(Path.of("/proc/" + node.pid() + "/status"));
        return 1024e-9
                * Long.parseLong(
                        StringUtils.substringBetween(status, field + ":", "kB").strip());
    }

    double processorSeconds() {
        return node.info().totalCpuDuration().orElseThrow().toMillis() / 1000.0;
    }

    /** Fails with the log once the node has died. */
    private String nodeLog() throws IOException {
        String log = Files.readString(root.resolve("node.log"));
        assertThat(node.isAlive()).as(log).isTrue();
        return log;
    }

    @Override
    public void close() {
        node.destroyForcibly().onExit().join();
        pacs.close();
    }
}
