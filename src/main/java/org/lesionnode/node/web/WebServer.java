package org.lesionnode.node.web;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.lesionnode.dicom.net.Tls;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves what its {@link Gate} lets in, with headers that keep the answers out of other sites' pages. */
public final class WebServer implements Closeable {
    public interface Handler {
        Reply answer(Request request) throws IOException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
    private static final int THREADS = 16;
    private static final int MOST_FORM_BYTES = 1 << 20;
    private static final Map<String, String> GUARDS = Map.of(
            "Content-Security-Policy",
                    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
                            + " form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
            "Cross-Origin-Resource-Policy", "same-origin",
            "Referrer-Policy", "same-origin",
            "X-Content-Type-Options", "nosniff",
            "Cache-Control", "no-store");

    static {
        // In seconds. By default the JDK's server waits for ever for a client that has fallen silent.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "60");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "600");
    }

    private final Gate gate;
    private final SignIn signIn;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

    /** Takes the port. Requests wait until {@link #start}. */
    public WebServer(WebSettings settings) throws IOException {
        gate = new Gate(settings);
        signIn = new SignIn(settings);
        try {
            server = settings.tls() == null
                    ? HttpServer.create(settings.address(), 0)
                    : secure(settings.address(), settings.tls());
        } catch (IOException failure) {
            throw new IOException(
                    "Cannot listen for HTTP on port " + settings.address().getPort() + ": " + failure.getMessage()
                            + ". Change http.port or http.address",
                    failure);
        }
        server.setExecutor(threads);
    }

    private static HttpServer secure(InetSocketAddress address, Tls tls) throws IOException {
        HttpsServer server = HttpsServer.create(address, 0);
        server.setHttpsConfigurator(new HttpsConfigurator(tls.context()) {
            @Override
            public void configure(HttpsParameters parameters) {
                parameters.setSSLParameters(tls.parameters());
            }
        });
        return server;
    }

    /** The open paths reach the handler without the password too. */
    public void start(Handler handler, Set<String> openPaths) {
        server.createContext("/", exchange -> {
            try (exchange) {
                send(replyTo(exchange, handler, openPaths), exchange);
            }
        });
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    private Reply replyTo(HttpExchange exchange, Handler handler, Set<String> openPaths) {
        Headers headers = exchange.getRequestHeaders();
        String method = exchange.getRequestMethod().equals("HEAD") ? "GET" : exchange.getRequestMethod();
        if (!gate.knowsHost(headers)) {
            return Reply.text(403, "Call this server as localhost, by its address, or by a name in http.hosts.");
        }
        if (Gate.isFromAnotherSite(method, headers)) {
            return Reply.text(403, "This server is not to be called from another site's page.");
        }
        SignIn.SignInResult signedIn = signIn.of(
                headers.getFirst("Authorization"), exchange.getRemoteAddress().getAddress());
        User user = signedIn.user();
        if (user == null && !openPaths.contains(exchange.getRequestURI().getPath())) {
            return refusal(signedIn.secondsToWait(), exchange.getResponseHeaders());
        }
        try {
            return handler.answer(
                    Request.of(method, exchange.getRequestURI(), user == null ? "" : formOf(exchange), user));
        } catch (UnusableInputException wrongCall) {
            return Reply.text(400, String.valueOf(wrongCall.getMessage()));
        } catch (IOException | UncheckedIOException failure) {
            return Reply.text(503, user != null ? String.valueOf(failure.getMessage()) : "The node is failing.");
        } catch (RuntimeException bug) {
            LOG.error("A request could not be answered", bug);
            return Reply.text(500, "See the node's log.");
        }
    }

    private static Reply refusal(long secondsToWait, Headers answer) {
        if (secondsToWait > 0) {
            answer.set("Retry-After", String.valueOf(secondsToWait));
            return Reply.text(429, "Too many sign-ins have failed. Try again in " + secondsToWait + " s.");
        }
        answer.set("WWW-Authenticate", "Basic realm=\"lesion-node\", charset=\"UTF-8\"");
        return Reply.text(401, "Sign in with your account, or with http.user and http.password.");
    }

    /** Any other body is ignored. */
    private static String formOf(HttpExchange exchange) throws IOException {
        if (!Objects.toString(exchange.getRequestHeaders().getFirst("Content-Type"), "")
                .startsWith("application/x-www-form-urlencoded")) {
            return "";
        }
        byte[] body = exchange.getRequestBody().readNBytes(MOST_FORM_BYTES + 1);
        if (body.length > MOST_FORM_BYTES) {
            throw new UnusableInputException("The form is larger than 1 MiB.");
        }
        return new String(body, StandardCharsets.UTF_8);
    }

    private static void send(Reply reply, HttpExchange exchange) throws IOException {
        GUARDS.forEach(exchange.getResponseHeaders()::set);
        exchange.getResponseHeaders().set("Content-Type", reply.type);
        if (reply.type.equals("application/pdf")) {
            // Some browsers count their own PDF viewer as an embedded object.
            exchange.getResponseHeaders().set("Content-Security-Policy", "frame-ancestors 'none'");
        }
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(reply.status, -1);
        } else {
            exchange.sendResponseHeaders(reply.status, reply.body.length);
            exchange.getResponseBody().write(reply.body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdown();
    }
}
