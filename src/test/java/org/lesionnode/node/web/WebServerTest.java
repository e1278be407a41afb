package org.lesionnode.node.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.net.Tls;

class WebServerTest {
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress(Loopback.ADDRESS, 0);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | POST | Host: localhost:8080
            200 | POST | Host: [::1]:8080; Origin: http://[::1]:8080
            200 | POST | Host: localhost; Origin: https://proxy.example; Sec-Fetch-Site: same-origin
            200 | GET  | Host: localhost:8080; Sec-Fetch-Site: cross-site
            403 | GET  | Host: rebound.example:8080
            403 | GET  | Host: localhost.rebound.example
            403 | GET  | Host: 127.0.0.1.rebound.example
            403 | POST | Host: rebound.example; Origin: http://rebound.example; Sec-Fetch-Site: same-origin
            403 | GET  | Host: localhost:8080; Origin: http://other.example
            403 | POST | Host: localhost:8080; Origin: http://localhost:3000
            403 | POST | Host: localhost:8080; Origin: null
            403 | POST | Host: localhost:8080; Sec-Fetch-Site: same-site
            """)
    void otherSitesAndOtherNamesAreKeptOut(int status, String method, String headers) throws IOException {
        assertThat(statusOf(WebSettings.loopback(0), method, headers)).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | admin:pä:ss  | Host: NODE.example:8443
            401 | admin:pä:s   | Host: node.example
            401 | other:pä:ss  | Host: node.example
            401 | ''           | Host: localhost
            403 | admin:pä:ss  | Host: other.example
            403 | admin:pä:ss  | Host: node.example; Origin: http://other.example
            """)
    void aPasswordIsNeededAndDoesNotLetAnotherSiteIn(int status, String pair, String headers) throws IOException {
        WebSettings settings = new WebSettings(ANY_PORT, "admin", "pä:ss", List.of("node.example"), null);
        String credentials = Base64.getEncoder().encodeToString(pair.getBytes(StandardCharsets.UTF_8));

        assertThat(statusOf(settings, "POST", headers + "; Authorization: Basic " + credentials))
                .isEqualTo(status);
        assertThat(settings.toString()).doesNotContain("pä");
    }

    @Test
    void itServesHttpsWithItsCertificate(@TempDir Path folder) throws IOException, InterruptedException {
        Path certificate = folder.resolve("node.pem");
        Path key = folder.resolve("node.key");
        List<Object> request =
                new ArrayList<>(List.of("req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=node"));
        request.addAll(
                List.of("-addext", "subjectAltName=IP:127.0.0.1", "-days", 2, "-keyout", key, "-out", certificate));
        assertThat(Dcmtk.run("openssl", request).status()).isZero();
        WebSettings settings = new WebSettings(ANY_PORT, "admin", null, List.of(), Tls.showing(certificate, key));
        HttpClient client = HttpClient.newBuilder()
                .sslContext(Tls.trusting(certificate).context())
                .build();

        try (WebServer server = started(settings)) {
            HttpResponse<String> reply = client.send(
                    HttpRequest.newBuilder(URI.create(settings.url(server.port())))
                            .build(),
                    HttpResponse.BodyHandlers.ofString());

            assertThat(reply.sslSession()).isPresent();
            assertThat(reply.body()).isEqualTo("in\n");
            assertThat(reply.headers().firstValue("Content-Security-Policy").orElseThrow())
                    .contains("default-src 'none'", "frame-ancestors 'none'");
        }
        assertThat(Tls.expiryOf(certificate))
                .isBetween(Instant.now(), Instant.now().plus(Duration.ofDays(3)));
    }

    /** By hand, since Java's client will not set Host. The names are only text: the socket is the test's own server's. */
    private static int statusOf(WebSettings settings, String method, String headers) throws IOException {
        try (WebServer server = started(settings);
                Socket socket = new Socket(Loopback.ADDRESS, server.port())) {
            String request =
                    method + " / HTTP/1.1\r\n" + headers.replace("; ", "\r\n") + "\r\nContent-Length: 0\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
            return Integer.parseInt(
                    new String(socket.getInputStream().readNBytes(12), StandardCharsets.US_ASCII).substring(9));
        }
    }

    private static WebServer started(WebSettings settings) throws IOException {
        WebServer server = new WebServer(settings);
        server.start(request -> Reply.text(200, "in"), Set.of());
        return server;
    }
}
