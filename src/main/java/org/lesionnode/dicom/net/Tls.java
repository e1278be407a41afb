package org.lesionnode.dicom.net;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.lesionnode.Causes;
import org.lesionnode.volume.UnusableInputException;

/** TLS 1.2 or 1.3, with forward secrecy and authenticated encryption as BCP 195 asks. */
public final class Tls {
    private static final Pattern PKCS8 = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");
    private static final Pattern STRONG_SUITE = Pattern.compile("TLS_(AES|CHACHA20|(EC)?DHE_.*_(GCM|POLY1305))_.*");
    private static final char[] IN_MEMORY = new char[0];

    private final SSLContext context;

    private Tls(SSLContext context) {
        this.context = context;
    }

    /** Mutual TLS, from PEM files: our certificate with its chain, its key, and the certificates that we trust. */
    public static Tls load(Path certificate, Path key, Path trusted) {
        return of(() -> identity(certificate, key), () -> trustIn(trusted));
    }

    /** For an HTTPS server, which asks for no certificate. */
    public static Tls showing(Path certificate, Path key) {
        return of(() -> identity(certificate, key), () -> new TrustManager[0]);
    }

    /** For an HTTPS client that has no certificate of its own. */
    public static Tls trusting(Path trusted) {
        return of(() -> new KeyManager[0], () -> trustIn(trusted));
    }

    /** When the first certificate of a PEM file ends. */
    public static Instant expiryOf(Path certificate) throws IOException {
        return ((X509Certificate) certificatesIn(certificate)[0]).getNotAfter().toInstant();
    }

    private interface Loading<T> {
        T load() throws IOException, GeneralSecurityException;
    }

    private static Tls of(Loading<KeyManager[]> identity, Loading<TrustManager[]> trust) {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(identity.load(), trust.load(), null);
            return new Tls(context);
        } catch (IOException | GeneralSecurityException | IllegalArgumentException failure) {
            throw new UnusableInputException(
                    "The TLS files cannot be used (tls.certificate, tls.key, tls.trusted): " + Causes.of(failure),
                    failure);
        }
    }

    private static KeyManager[] identity(Path certificate, Path key) throws IOException, GeneralSecurityException {
        Certificate[] chain = certificatesIn(certificate);
        KeyStore own = emptyStore();
        own.setKeyEntry("own", keyIn(key, chain[0]), IN_MEMORY, chain);
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(own, IN_MEMORY);
        return keys.getKeyManagers();
    }

    private static TrustManager[] trustIn(Path trusted) throws IOException, GeneralSecurityException {
        KeyStore others = emptyStore();
        for (Certificate each : certificatesIn(trusted)) {
            others.setCertificateEntry("trusted-" + others.size(), each);
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(others);
        return trust.getTrustManagers();
    }

    public SSLContext context() {
        return context;
    }

    /** The protocols and cipher suites that are allowed. */
    public SSLParameters parameters() {
        return strong(context.getDefaultSSLParameters());
    }

    Socket asServer(Socket plain) throws IOException {
        SSLSocket secure = (SSLSocket) context.getSocketFactory().createSocket(plain, null, true);
        SSLParameters parameters = strong(secure.getSSLParameters());
        parameters.setNeedClientAuth(true);
        return shakeHands(secure, parameters);
    }

    Socket asClient(Socket plain, Peer peer) throws IOException {
        SSLSocket secure = (SSLSocket) context.getSocketFactory().createSocket(plain, peer.host(), peer.port(), true);
        SSLParameters parameters = strong(secure.getSSLParameters());
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        return shakeHands(secure, parameters);
    }

    private static SSLParameters strong(SSLParameters parameters) {
        parameters.setProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        parameters.setCipherSuites(Arrays.stream(parameters.getCipherSuites())
                .filter(STRONG_SUITE.asMatchPredicate())
                .toArray(String[]::new));
        return parameters;
    }

    private static Socket shakeHands(SSLSocket socket, SSLParameters parameters) throws IOException {
        socket.setSSLParameters(parameters);
        socket.startHandshake();
        return socket;
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }

    private static Certificate[] certificatesIn(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            var found = CertificateFactory.getInstance("X.509").generateCertificates(in);
            if (found.isEmpty()) {
                throw new CertificateException("empty");
            }
            return found.toArray(Certificate[]::new);
        } catch (CertificateException malformed) {
            throw new UnusableInputException(file + " holds no PEM certificate", malformed);
        }
    }

    private static PrivateKey keyIn(Path file, Certificate certificate) throws IOException, GeneralSecurityException {
        Matcher pem = PKCS8.matcher(Files.readString(file, StandardCharsets.ISO_8859_1));
        if (!pem.find()) {
            throw new UnusableInputException(
                    file + " holds no unencrypted PKCS #8 key; `openssl pkcs8 -topk8 -nocrypt` converts one");
        }
        return KeyFactory.getInstance(certificate.getPublicKey().getAlgorithm())
                .generatePrivate(new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
    }
}
