package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.lesionnode.Needs;

/** Other people's DICOM programs, which work on files. */
public final class Peers {
    private Peers() {}

    /** Fails the test unless the program succeeds. */
    public static String run(String program, Object... arguments) {
        List<String> command = Stream.concat(
                        Stream.of(program), Stream.of(arguments).map(Object::toString))
                .toList();
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(process.onExit().join().exitValue())
                    .as("%s%n%s", command, output)
                    .isZero();
            return output;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** dciodvfy must recognise the object as of this IOD, and report no error. */
    public static void assertValid(Path file, String iod) {
        assertThat(run(Needs.program("dciodvfy"), file).lines())
                .contains(iod)
                .noneMatch(line -> line.contains("Error"));
    }

    /** Unpacks a series of {@code ../shared/data/dicom}, such as {@code volumes/rle}. */
    public static Path unpack(String series, Path folder) throws IOException {
        Path archive = Needs.shared("data/dicom/" + series + "/dicom.tar.xz");
        run(Needs.program("tar"), "-xf", archive, "-C", Files.createDirectories(folder));
        return folder;
    }
}
