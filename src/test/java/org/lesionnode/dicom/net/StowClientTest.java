package org.lesionnode.dicom.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.Loopback;

/** The answers that Orthanc does not give. */
class StowClientTest {
    @TempDir
    Path folder;

    private HttpServer server;
    private List<Path> files;

    @BeforeEach
    void startAServer() throws IOException {
        files = List.of(Files.writeString(folder.resolve("a"), "one"), Files.writeString(folder.resolve("b"), "two"));
        server = HttpServer.create(new InetSocketAddress(Loopback.ADDRESS, 0), 0);
        server.start();
    }

    @AfterEach
    void stopIt() {
        server.stop(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | <html>Log in, Jane Doe</html>                            | login page       | false
            200 | {"00081199":{"Value":[{}]}}                              | confirmed 1 of 2 | false
            202 | {"00081198":{"Value":[{"00081197":{"Value":[42752]}}]}} | reason A700      | false
            401 | Jane Doe                                                 | user, password   | true
            307 | Jane Doe                                                 | not followed     | true
            503 | Jane Doe                                                 | HTTP 503         | false
            """)
    void whatIsNotConfirmedIsNotSent(int status, String body, String cause, boolean permanent) {
        answer(status, body);

        assertThatThrownBy(() -> client(null, Duration.ofMinutes(4)).store(files))
                .hasMessageContaining(cause)
                .hasMessageNotContaining("Jane")
                .matches(failure -> ((SendException) failure).isPermanent() == permanent);
    }

    @Test
    void aWarningIsNoFailureAndCredentialsAreShown() throws IOException {
        List<String> shown = answer(202, "{\"00081199\":{\"Value\":[{},{}]}}");

        client(WebCredentials.basic("node", "secret"), Duration.ofMinutes(4)).store(files);
        client(WebCredentials.bearer("abc"), Duration.ofMinutes(4)).store(files);

        assertThat(shown).containsExactly("Basic bm9kZTpzZWNyZXQ=", "Bearer abc");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            202 | <NativeDicomModel><DicomAttribute tag="00081199"><Item/><Item/></DicomAttribute></NativeDicomModel> | 1
            202 | {"00081199":{"Value":[{}]},"00081198":{"Value":[{"00081197":{"Value":[273]}}]}}                     | 1
            409 | {"00081198":{"Value":[{"00081197":{"Value":[273]}},{"00081197":{"Value":[45070]}}]}}                | 1
            409 | Conflict                                                                                            | 3
            """)
    void whatHasAWarningOrWasThereAlreadyIsStored(int status, String body, int requests) throws IOException {
        List<String> made = answer(status, body);

        client(null, Duration.ofMinutes(4)).store(files);

        assertThat(made).hasSize(requests);
    }

    @Test
    void aFailureInXmlIsAFailure() {
        answer(202, """
                <NativeDicomModel xmlns="http://dicom.nema.org/PS3.19/models/NativeDICOM"><DicomAttribute tag="00081198">
                <Item><DicomAttribute tag="00081197"><Value>49442</Value></DicomAttribute></Item></DicomAttribute></NativeDicomModel>""");

        assertThatThrownBy(() -> client(null, Duration.ofMinutes(4)).store(files))
                .hasMessageContaining("reason C122")
                .matches(failure -> ((SendException) failure).refusesEncoding());
    }

    @Test
    void anAnswerThatNeverEndsIsGivenUp() {
        server.createContext("/", exchange -> exchange.sendResponseHeaders(200, 0));

        assertThatThrownBy(() -> client(null, Duration.ofSeconds(1)).store(files))
                .hasMessageContaining("did not answer in 1 s");
    }

    @Test
    void aLongSeriesIsSentInSeveralRequests() throws IOException {
        List<String> requests = answer(200, "");
        Path large = Files.write(folder.resolve("large"), new byte[5 << 20]);

        client(null, Duration.ofMinutes(4)).store(List.of(large, large, large));

        assertThat(requests).hasSize(2);
    }

    private List<String> answer(int status, String body) {
        List<String> authorizations = new CopyOnWriteArrayList<>();
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
                authorizations.add(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
                exchange.getResponseHeaders().set("Location", "/elsewhere");
                exchange.sendResponseHeaders(status, 0);
                exchange.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
            }
        });
        return authorizations;
    }

    private StowClient client(WebCredentials credentials, Duration timeout) {
        String url = "http://" + Loopback.HOST + ":" + server.getAddress().getPort();
        return new StowClient(StowClient.parse(url), credentials, null, timeout);
    }
}
