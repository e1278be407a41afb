package org.lesionnode.dicom.net;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.lesionnode.volume.UnusableInputException;

/** Stores by DICOMweb (PS3.18 section 10.5). It uses no proxy and follows no redirect, since it carries images. */
public final class StowClient implements Archive {
    /** Each request has the whole timeout, so a long series is split. */
    private static final long BATCH_BYTES = 8 << 20;

    private static final int MAX_ANSWER_BYTES = 4 << 20;
    private static final String DICOM_JSON = "application/dicom+json";

    private final URI base;
    private final @Nullable WebCredentials credentials;
    private final Duration timeout;
    private final HttpClient http;

    /**
     * @param base the service's root, to which {@code /studies} is added
     * @param tls without it, HTTPS trusts the authorities that Java does
     */
    public StowClient(URI base, @Nullable WebCredentials credentials, @Nullable Tls tls, Duration timeout) {
        this.base = base;
        this.credentials = credentials;
        this.timeout = timeout;
        HttpClient.Builder client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .followRedirects(HttpClient.Redirect.NEVER);
        if (tls != null) {
            client.sslContext(tls.context()).sslParameters(tls.parameters());
        }
        http = client.build();
    }

    public static boolean isUrl(String address) {
        return address.contains("://");
    }

    /** Its messages never quote the text, which may hold a password. */
    public static URI parse(String text) {
        try {
            URI url = new URI(text.strip().replaceFirst("(/studies)?/*$", ""));
            if (url.getRawUserInfo() != null || url.getRawQuery() != null || url.getRawFragment() != null) {
                throw new UnusableInputException(
                        "the URL ends with its path; a user, password or token has a key of its own");
            }
            if (url.getHost() != null
                    && url.getScheme() != null
                    && url.getScheme().matches("(?i)https?")) {
                return url;
            }
        } catch (URISyntaxException malformed) {
            throw notAUrl();
        }
        throw notAUrl();
    }

    private static UnusableInputException notAUrl() {
        return new UnusableInputException("write a URL such as https://pacs.example.org/dicom-web");
    }

    @Override
    public String address() {
        return base.toString();
    }

    /** DICOMweb has no C-ECHO, so it searches for a study that cannot exist. */
    @Override
    public void echo() throws IOException {
        StowAnswer answer = exchange(request("/studies?StudyInstanceUID=2.25.0").GET());
        fail(answer.faultOfSearch(), answer);
    }

    @Override
    public void store(List<Path> files) throws IOException {
        int confirmed = 0;
        try {
            while (confirmed < files.size()) {
                List<Path> batch = batchOf(files.subList(confirmed, files.size()));
                StowAnswer answer = post(batch);
                if (answer.isConflictWithoutReason() && batch.size() > 1) {
                    // The server has one of them already, and does not say which.
                    for (Path file : batch) {
                        requireStored(post(List.of(file)), 1);
                        confirmed++;
                    }
                } else {
                    requireStored(answer, batch.size());
                    confirmed += batch.size();
                }
            }
        } catch (SendException failure) {
            throw failure.after(confirmed);
        }
    }

    private static List<Path> batchOf(List<Path> files) throws IOException {
        int count = 0;
        for (long bytes = 0; bytes < BATCH_BYTES && count < files.size(); count++) {
            bytes += Files.size(files.get(count));
        }
        return files.subList(0, count);
    }

    private void requireStored(StowAnswer answer, int sent) throws SendException {
        fail(answer.faultOfStoring(sent), answer);
    }

    private StowAnswer post(List<Path> files) throws IOException {
        String boundary = UUID.randomUUID().toString();
        List<BodyPublisher> parts = new ArrayList<>();
        for (Path file : files) {
            parts.add(BodyPublishers.ofString("--%s\r\nContent-Type: application/dicom\r\nContent-Length: %s\r\n\r\n"
                    .formatted(boundary, Files.size(file))));
            parts.add(BodyPublishers.ofFile(file));
            parts.add(BodyPublishers.ofString("\r\n"));
        }
        parts.add(BodyPublishers.ofString("--" + boundary + "--\r\n"));
        return exchange(request("/studies")
                .header("Content-Type", "multipart/related; type=\"application/dicom\"; boundary=" + boundary)
                .POST(BodyPublishers.concat(parts.toArray(BodyPublisher[]::new))));
    }

    private void fail(Optional<String> fault, StowAnswer answer) throws SendException {
        if (fault.isPresent()) {
            throw new SendException(address(), fault.get(), answer.isPermanent(), null)
                    .ofEncoding(answer.refusesEncoding());
        }
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(base + path)).header("Accept", DICOM_JSON);
        return credentials == null ? request : request.header("Authorization", credentials.authorization());
    }

    /** The client's own timeout would end with the answer's headers. */
    private StowAnswer exchange(HttpRequest.Builder request) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        var pending = http.sendAsync(
                request.build(),
                HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk ->
                        chunk.filter(unused -> body.size() < MAX_ANSWER_BYTES).ifPresent(body::writeBytes)));
        try {
            HttpResponse<Void> response = pending.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            return new StowAnswer(
                    response.statusCode(), body.toString(StandardCharsets.UTF_8).strip());
        } catch (TimeoutException late) {
            throw new SendException(address(), "did not answer in " + timeout.toSeconds() + " s", false, late);
        } catch (ExecutionException failure) {
            throw new SendException(address(), explain(failure.getCause()), false, failure);
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while calling " + address());
        } finally {
            pending.cancel(true);
        }
    }

    private static String explain(@Nullable Throwable cause) {
        if (cause instanceof ConnectException) {
            return "cannot be reached";
        }
        String why = cause == null || cause.getMessage() == null ? "the connection was closed" : cause.getMessage();
        return (cause instanceof SSLException ? "fails at TLS: " : "dropped the connection: ") + why;
    }
}
