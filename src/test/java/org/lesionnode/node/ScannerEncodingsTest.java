package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lesionnode.Dcmtk;
import org.lesionnode.Needs;
import org.lesionnode.dicom.Images;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.Peers;
import org.lesionnode.volume.Volume;

/** Real series of four vendors, sent by dcmtk in the encoding that they have on disk. */
class ScannerEncodingsTest {
    private static final Map<String, String> STORESCU_PROPOSALS = Map.of(
            "1.2.840.10008.1.2", "-xi",
            "1.2.840.10008.1.2.1", "-xe",
            "1.2.840.10008.1.2.1.99", "-xd",
            "1.2.840.10008.1.2.2", "-xb",
            "1.2.840.10008.1.2.5", "-xr",
            "1.2.840.10008.1.2.4.70", "-xs",
            "1.2.840.10008.1.2.4.80", "-xt",
            "1.2.840.10008.1.2.4.90", "-xv",
            "1.2.840.10008.1.2.4.91", "-xw");

    @TempDir
    static Path folder;

    private static TestNode node;

    @BeforeAll
    static void start() throws IOException {
        Needs.shared("data/dicom/volumes");
        node = new TestNode(folder.resolve("data"), null);
        node.quietPeriod = Duration.ofHours(1);
        node.start();
    }

    @AfterAll
    static void stop() throws IOException {
        if (node != null) {
            node.close();
        }
    }

    static List<String> series() throws IOException {
        try (Stream<Path> folders = Files.list(Needs.shared("data/dicom/volumes"))) {
            return folders.filter(Files::isDirectory)
                    .map(each -> each.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("series")
    void itArrivesInItsOwnEncodingWithTheSameVoxelsAndGeometry(String name) throws IOException {
        Path series = Peers.unpack("volumes/" + name, folder.resolve("sent-" + name));
        List<Path> files;
        try (Stream<Path> all = Files.walk(series)) {
            files = all.filter(Files::isRegularFile).toList();
        }
        InstanceIdentity sent = InstanceIdentity.read(files.get(0));

        Dcmtk.Run run =
                Dcmtk.store("LESIONNODE", node.port(), series, STORESCU_PROPOSALS.get(sent.transferSyntaxUid()));

        assertThat(run.status()).as(run.output()).isZero();
        Path arrived = Files.createDirectory(folder.resolve(name));
        for (Path file : node.images(sent.studyInstanceUid())) {
            assertThat(InstanceIdentity.read(file).transferSyntaxUid()).isEqualTo(sent.transferSyntaxUid());
            Files.move(file, arrived.resolve(file.getFileName()));
        }
        Volume expected = Images.readVolume(series);
        Volume actual = Images.readVolume(arrived);
        assertThat(actual.grid()).isEqualTo(expected.grid());
        assertThat(actual.values()).isEqualTo(expected.values());
    }
}
