package org.lesionnode.node;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;

/** HTTP on loopback: {@code /}, {@code /health}, {@code /metrics}, {@code /retry} and {@code /requeue}. */
final class StatusServer implements Closeable {
    private static final Pattern LOOPBACK_HOST = Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");
    private static final ObjectMapper JSON = new ObjectMapper();

    private record Reply(int status, String type, String body) {
        static Reply text(int status, String body) {
            return new Reply(status, "text/plain", body.endsWith("\n") ? body : body + "\n");
        }
    }

    private final Overview overview;
    private final Metrics metrics;
    private final Retries retries;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(4);

    StatusServer(int port, Overview overview, Metrics metrics, Retries retries) throws IOException {
        this.overview = overview;
        this.metrics = metrics;
        this.retries = retries;
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        } catch (IOException failure) {
            throw new IOException("Cannot listen for HTTP on port " + port + ": " + failure.getMessage(), failure);
        }
        server.createContext("/", this::answer);
        server.setExecutor(threads);
    }

    /** Until now requests have waited, so that /health never answers for a node that does not yet receive. */
    void start() {
        server.start();
    }

    int port() {
        return server.getAddress().getPort();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            Reply reply;
            try {
                reply = replyTo(exchange);
            } catch (IOException | UncheckedIOException failure) {
                reply = Reply.text(503, String.valueOf(failure.getMessage()));
            }
            exchange.getResponseHeaders().set("Content-Type", reply.type() + "; charset=utf-8");
            exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
            exchange.getResponseHeaders().set("Cache-Control", "no-store");
            if (exchange.getRequestMethod().equals("HEAD")) {
                exchange.sendResponseHeaders(reply.status(), -1);
            } else {
                byte[] body = reply.body().getBytes(StandardCharsets.UTF_8);
                exchange.sendResponseHeaders(reply.status(), body.length);
                exchange.getResponseBody().write(body);
            }
        }
    }

    private Reply replyTo(HttpExchange request) throws IOException {
        if (isFromAnotherSite(request.getRequestHeaders())) {
            return Reply.text(403, "Call this server as localhost, and not from another site's page.");
        }
        String method = request.getRequestMethod().replace("HEAD", "GET");
        return switch (method + " " + request.getRequestURI().getPath()) {
            case "GET /" -> Reply.text(200, overview.page());
            case "GET /health" -> health();
            case "GET /metrics" -> new Reply(200, "text/plain; version=0.0.4", metrics.scrape());
            case "POST /retry" -> Reply.text(200, "Studies retried: " + retries.ofDeadLetters());
            case "POST /requeue" -> {
                retries.ofEverythingUnfinished();
                yield Reply.text(200, "Everything unfinished is queued again.");
            }
            default -> Reply.text(404, "There are GET /, GET /health, GET /metrics, POST /retry and POST /requeue.");
        };
    }

    /** Loopback does not keep out a page in the administrator's browser: it may post here, or rebind its name. */
    private static boolean isFromAnotherSite(Headers headers) {
        String host = headers.getFirst("Host");
        return headers.containsKey("Origin")
                || (host != null && !LOOPBACK_HOST.matcher(host).matches());
    }

    private Reply health() throws IOException {
        Overview.Health health = overview.health();
        return new Reply(
                health.problems().isEmpty() ? 200 : 503, "application/json", JSON.writeValueAsString(health) + "\n");
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdown();
    }
}
