package org.lesionnode.dicom.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.node.TinyStudy;

class TlsTest {
    private static final AeTitle TITLE = new AeTitle("LESIONNODE");
    private static final Duration PATIENCE = Duration.ofMinutes(4);

    @TempDir
    static Path folder;

    private static Path image;
    private final AtomicInteger stored = new AtomicInteger();

    @BeforeAll
    static void makeCertificates() throws IOException {
        certify("node", Loopback.HOST);
        certify("peer", Loopback.HOST);
        certify("stranger", Loopback.HOST);
        certify("elsewhere", "127.0.0.9");
        Files.writeString(
                folder.resolve("trusted.pem"),
                Files.readString(certificate("peer")) + Files.readString(certificate("elsewhere")));
        image = TinyStudy.write(folder, 0).flair().get(0);
    }

    @Test
    void onlyASenderWithATrustedCertificateCanStoreWhileASilentPeerHoldsAConnection() throws IOException {
        var listening = new Listening(
                TITLE,
                new InetSocketAddress(Loopback.ADDRESS, 0),
                List.of(),
                ours(),
                new Listening.Limits(8, PATIENCE, 1 << 20));
        Receiver counting = instance -> {
            instance.writeTo(OutputStream.nullOutputStream());
            stored.incrementAndGet();
        };
        try (StoreServer server = StoreServer.start(listening, counting);
                Socket silent = new Socket(Loopback.ADDRESS, server.port())) {
            Path node = certificate("node");
            assertThat(store(server, "+tls", key("peer"), certificate("peer"), "+cf", node))
                    .isZero();
            silent.setSoTimeout(1);
            assertThatThrownBy(silent.getInputStream()::read).isInstanceOf(SocketTimeoutException.class);
            assertThat(store(server, "+tls", key("stranger"), certificate("stranger"), "+cf", node))
                    .isNotZero();
            assertThat(store(server, "--anonymous-tls", "+cf", node)).isNotZero();
            assertThat(store(server)).isNotZero();

            assertThat(stored).hasValue(1);
        }
    }

    @Test
    void aPacsThatDemandsOurCertificateReceives() throws IOException {
        assertThat(sendToStorescpAs("peer").toFile().list()).hasSize(1);
    }

    @Test
    void aPacsThatIsNotTrustedOrIsCertifiedForAnotherHostGetsNothing() {
        assertThatThrownBy(() -> sendToStorescpAs("stranger")).hasMessageContaining("PKIX");
        assertThatThrownBy(() -> sendToStorescpAs("elsewhere")).hasMessageContaining("subject alternative names");
    }

    @Test
    void aFileOfTheWrongKindIsNamed() {
        assertThatThrownBy(() -> Tls.load(certificate("node"), certificate("node"), certificate("peer")))
                .hasMessageContaining("node.pem holds no unencrypted PKCS #8 key");
        assertThatThrownBy(() -> Tls.load(key("node"), key("node"), certificate("peer")))
                .hasMessageContaining("node.key holds no PEM certificate");
    }

    private static int store(StoreServer server, Object... options) throws IOException {
        return Dcmtk.store(TITLE.text(), server.port(), image, options).status();
    }

    private static Path sendToStorescpAs(String name) throws IOException {
        int port = Loopback.freePort();
        Path received = Files.createDirectory(folder.resolve("received-by-" + name));
        List<Object> arguments = List.of(
                "+tls",
                key(name),
                certificate(name),
                "--require-peer-cert",
                "+cf",
                certificate("node"),
                "-od",
                received,
                port);
        Process storescp = Dcmtk.command("storescp", arguments)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            Loopback.await("storescp").until(() -> Loopback.listens(port));
            var client = new StoreClient(TITLE, new Peer(new AeTitle("PACS"), Loopback.HOST, port), ours(), PATIENCE);
            client.echo();
            client.store(List.of(image));
            return received;
        } finally {
            storescp.destroyForcibly().onExit().join();
        }
    }

    private static Tls ours() {
        return Tls.load(certificate("node"), key("node"), folder.resolve("trusted.pem"));
    }

    private static void certify(String name, String address) throws IOException {
        Dcmtk.Run run = Dcmtk.run(
                "openssl",
                List.of(
                        "req",
                        "-x509",
                        "-newkey",
                        "rsa:2048",
                        "-nodes",
                        "-subj",
                        "/CN=" + name,
                        "-addext",
                        "subjectAltName=IP:" + address,
                        "-keyout",
                        key(name),
                        "-out",
                        certificate(name)));
        assertThat(run.status()).as(run.output()).isZero();
    }

    private static Path certificate(String name) {
        return folder.resolve(name + ".pem");
    }

    private static Path key(String name) {
        return folder.resolve(name + ".key");
    }
}
