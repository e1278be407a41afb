package org.lesionnode.dicom.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lesionnode.dicom.net.RawAssociation.EXPLICIT_VR;
import static org.lesionnode.dicom.net.RawAssociation.LAST_OF_COMMAND;
import static org.lesionnode.dicom.net.RawAssociation.MR;
import static org.lesionnode.dicom.net.RawAssociation.fragment;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.node.TinyStudy;
import org.lesionnode.volume.UnusableInputException;

class StoreServerTest {
    private static final AeTitle TITLE = new AeTitle("LESIONNODE");

    private final AtomicInteger stored = new AtomicInteger();
    private Receiver receiver = instance -> {
        instance.writeTo(OutputStream.nullOutputStream());
        stored.incrementAndGet();
    };
    /** Longer than a test waits, so that a connection that closes was closed for its content. */
    private Duration idle = Duration.ofHours(1);

    private StoreServer server;

    private int start(int associations, String... callers) throws IOException {
        server = StoreServer.start(
                new Listening(
                        TITLE,
                        new InetSocketAddress(Loopback.ADDRESS, 0),
                        Arrays.stream(callers).map(AllowedCaller::parse).toList(),
                        null,
                        new Listening.Limits(associations, idle, 1 << 20)),
                receiver);
        return server.port();
    }

    @AfterEach
    void stop() throws IOException {
        if (server != null) {
            server.close();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "MR1@127.0.0.1, MR1, LESIONNODE, Received Echo Response (Success)",
        "*@127.0.0.0/8, ANY, LESIONNODE, Received Echo Response (Success)",
        "MR1@127.0.0.1, MR2, LESIONNODE, Calling AE Title Not Recognized",
        "MR1@127.0.0.1, MR1, OTHER, Called AE Title Not Recognized",
        "MR1@127.0.0.2, MR1, LESIONNODE, Association Request Failed"
    })
    void aCallerIsAdmittedByTitleAndAddress(String allowed, String calling, String called, String answer)
            throws IOException {
        int port = start(8, allowed);

        assertThat(Dcmtk.run("echoscu", List.of("-v", "-aet", calling, "-aec", called, Loopback.HOST, port))
                        .output())
                .contains(answer);
        assertThat(server.turnedAway()).isEqualTo(answer.contains("Success") ? 0 : 1);
    }

    @Test
    void aTitleIsAllowedOnlyFromItsOwnAddress() throws IOException {
        int port = start(8, "RAW@127.0.0.2", "OTHER@127.0.0.1");

        assertThatThrownBy(() -> RawAssociation.open(port)).hasMessage("Not accepted");
    }

    @ParameterizedTest
    @CsvSource({
        "A@10.1.2.0/23, 10.1.3.255, true",
        "A@10.1.2.0/23, 10.1.4.0, false",
        "A@0.0.0.0/0, 200.1.1.1, true",
        "A@0.0.0.0/0, fd00::1, false",
        "A@[fd00::]/16, fd00::1, true"
    })
    void aNetworkHoldsTheAddressesThatShareItsPrefix(String allowed, InetAddress address, boolean admitted) {
        assertThat(AllowedCaller.parse(allowed).admits(address)).isEqualTo(admitted);
    }

    @ParameterizedTest
    @ValueSource(strings = {"MR1", "MR1@scanner", "MR1@10.0.0.256", "MR1@10.0.0.1/33", "A_TITLE_OF_17_CHR@10.0.0.1"})
    void aMalformedCallerIsRefused(String text) {
        assertThatThrownBy(() -> AllowedCaller.parse(text)).isInstanceOf(UnusableInputException.class);
    }

    @Test
    void anAddressOtherThanLoopbackNeedsAllowedCallers() {
        var limits = new Listening.Limits(1, idle, 1);

        assertThatThrownBy(() -> new Listening(TITLE, new InetSocketAddress(0), List.of(), null, limits))
                .hasMessageContaining("dicom.allowed-callers");
    }

    @ParameterizedTest
    @CsvSource({
        MR + ", " + EXPLICIT_VR + ", 0",
        "1.3.12.2.1107.5.9.1, " + EXPLICIT_VR + ", 0",
        "1.2.840.10008.5.1.4.1.2.2.1, " + EXPLICIT_VR + ", 3",
        MR + ", 1.2.840.10008.1.2.4.100, 4"
    })
    void anyStorageClassIsAcceptedButNoQueryAndNoSyntaxThatCannotBeDecoded(String sopClass, String syntax, byte result)
            throws IOException {
        try (RawAssociation association = new RawAssociation(start(8))) {
            association.write(RawAssociation.request(sopClass, syntax));
            byte[] answer = association.readPdu();

            int context = 6 + 68 + 4 + "1.2.840.10008.3.1.1.1".length();
            assertThat(answer[context]).isEqualTo((byte) 0x21);
            assertThat(answer[context + 6]).isEqualTo(result);
        }
    }

    @Test
    void aSenderThatPrefersALossySyntaxIsGivenALosslessOne(@TempDir Path folder) throws IOException {
        Path image = TinyStudy.write(folder, 0).flair().get(0);

        Dcmtk.Run run = Dcmtk.store(TITLE.text(), start(8), image, "-d", "--propose-jpeg8", "--combine");

        assertThat(run.output()).contains("=JPEGBaseline", "Accepted Transfer Syntax: =LittleEndianExplicit");
    }

    @Test
    void theReceiversFailureBecomesAStatusAndTheAssociationGoesOn() throws IOException {
        receiver = instance -> {
            switch (stored.getAndIncrement()) {
                case 0 -> throw new IOException("full");
                case 1 -> throw new UnusableInputException("nonsense");
                case 2 -> throw new IllegalStateException("a bug");
                default -> instance.writeTo(OutputStream.nullOutputStream());
            }
        };
        try (RawAssociation association = RawAssociation.open(start(8))) {
            for (int status : new int[] {0xA700, 0xC000, 0x0110, 0}) {
                assertThat(association.store(new byte[300_000])).isEqualTo(status);
            }
        }
    }

    @Test
    void oneAssociationTooManyIsToldToTryLaterUntilAnotherEnds() throws IOException {
        int port = start(1);
        try (RawAssociation first = RawAssociation.open(port);
                RawAssociation second = new RawAssociation(port)) {
            second.write(RawAssociation.request(MR, EXPLICIT_VR));

            assertThat(second.readPdu()).containsExactly(RawAssociation.REJECT, 0, 0, 0, 0, 4, 0, 2, 3, 2);
            assertThat(first.store(new byte[2])).isZero();
        }
        Loopback.await("a free place").until(() -> server.openConnections() == 0);
        RawAssociation.open(port).close();
    }

    @Test
    void aSilentPeerIsDroppedWhereverItStops() throws IOException {
        idle = Duration.ofSeconds(3);
        int port = start(8);
        try (RawAssociation beforeTheRequest = new RawAssociation(port);
                RawAssociation withinAnInstance = new RawAssociation(port)) {
            withinAnInstance.write(RawAssociation.join(
                    RawAssociation.request(MR, EXPLICIT_VR),
                    fragment(LAST_OF_COMMAND, RawAssociation.command(1)),
                    fragment(0, new byte[10])));

            assertThat(beforeTheRequest.readToTheEnd()).isEmpty();
            assertThat(withinAnInstance.readToTheEnd()).startsWith(RawAssociation.ACCEPT);
            assertThat(stored).hasValue(0);
        }
    }

    @Test
    void anInstanceAboveTheLimitEndsItsAssociation() throws IOException {
        try (RawAssociation association = RawAssociation.open(start(8))) {
            assertThat(association.store(new byte[1 << 20])).isZero();
            assertThatThrownBy(() -> association.store(new byte[(1 << 20) + 2])).isInstanceOf(IOException.class);
            assertThat(stored).hasValue(1);
        }
    }

    /** The toolkit alone would wait for the rest of each, with the memory set aside. */
    static Stream<Named<byte[]>> beginningsOfTooMuch() {
        return Stream.of(
                Named.of("a PDU of 15 MiB", new byte[] {4, 0, 0, (byte) 0xF0, 0, 0, 0, 0, 0, 0}),
                Named.of("an element of 1 GiB in a command", fragment(1, new byte[] {0, 0, 2, 0, 0, 0, 0, 0x40})),
                Named.of("a sequence in a command", fragment(1, new byte[] {8, 0, 0x15, 0x11, -1, -1, -1, -1})),
                Named.of(
                        "a command that grows PDU by PDU",
                        RawAssociation.join(
                                fragment(1, RawAssociation.element(2, new byte[3000])), fragment(1, new byte[3000]))),
                Named.of("a command without end", fragment(1, new byte[8000])),
                Named.of(
                        "a response with a data set",
                        RawAssociation.join(
                                fragment(LAST_OF_COMMAND, RawAssociation.command(0x8001)), fragment(0, new byte[2]))));
    }

    @ParameterizedTest
    @MethodSource("beginningsOfTooMuch")
    void whatAsksForTooMuchMemoryIsCutOffAtOnce(byte[] beginning) throws IOException {
        int port = start(8);
        try (RawAssociation association = RawAssociation.open(port)) {
            association.write(beginning);

            assertThat(association.readToTheEnd()).isEmpty();
        }
        try (RawAssociation next = RawAssociation.open(port)) {
            assertThat(next.store(new byte[2])).isZero();
        }
    }
}
