package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.Loopback;
import org.lesionnode.cli.demo.DemoPacs;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.node.TinyStudy;

class ServeCommandTest {
    @TempDir
    Path folder;

    @Test
    void itServesAsItsFlagsAndItsEnvironmentSayUntilItIsTerminated() throws IOException {
        int dicom = Loopback.freePort();
        int http = Loopback.freePort();
        Path log = folder.resolve("log");
        try (DemoPacs pacs = new DemoPacs(folder.resolve("pacs"))) {
            ProcessBuilder command = new ProcessBuilder(
                    System.getProperty("java.home") + "/bin/java",
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Main.class.getName(),
                    "serve",
                    "--port=" + dicom,
                    "--http-port=" + http,
                    "--ae-title=BRAINS",
                    "--pacs=" + pacs.address(),
                    "--data=" + folder.resolve("data"),
                    "--quiet-seconds=0");
            command.environment().put("LESIONNODE_WORKER_ENABLED", "false");
            command.environment().put("LESIONNODE_STORAGE_MIN_FREE_MB", "1");
            Process node = command.redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                Loopback.await("the start").until(() -> Files.readString(log).contains("Listening") || !node.isAlive());
                Peer address = new Peer(new AeTitle("BRAINS"), Loopback.HOST, dicom);
                new StoreClient(new AeTitle("MR1"), address, null, Duration.ofMinutes(4))
                        .store(TinyStudy.write(folder, 0).t1());

                Loopback.await("the refusal")
                        .until(() -> Loopback.get(http, "/api/studies").body().contains("\"stage\":\"refused\""));
                assertThat(pacs.received()).hasSize(1);
                node.destroy();
                Loopback.await("the end").until(() -> !node.isAlive());
            } finally {
                node.destroyForcibly();
            }
        }
        assertThat(Files.readString(log)).doesNotContain("ERROR", "Exception");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            serve  | dicom.address: 192.0.2.1          | needs a list of allowed callers
            serve  | dicom.allowed-callers: [MR1]      | write AET@ADDRESS
            serve  | pacs.address: PACS:104            | write AET@HOST:PORT
            serve  | dicom.ae-title: A_TITLE_OF_17_CHR | 1 to 16 ASCII characters
            serve  | dicom.tls: true                   | tls.certificate
            serve  | series.rules: [flair when bright] | series.rules (from
            serve  | broker.listen: tcp://127.0.0.1:1  | needs a password
            worker | worker.attempts: 3                | needs a broker
            """)
    void aSettingThatCannotWorkEndsTheCommandBeforeAnythingStarts(String command, String setting, String message)
            throws IOException {
        Path data = folder.resolve("data");
        Path file = Files.write(folder.resolve("site.yaml"), List.of(setting, "storage.folder: " + data));

        Run run = Run.of(command, "--config", file);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
        assertThat(data).doesNotExist();
    }
}
