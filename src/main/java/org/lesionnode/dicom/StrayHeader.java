package org.lesionnode.dicom;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.Internal;
import org.lesionnode.volume.UnusableInputException;

/** What can be told of whom a file belongs to, even when it is cut short or damaged. */
@Internal
public record StrayHeader(String start, String patientId) {
    private static final int BYTES = 256 * 1024;

    /** The tag (0010,0020) in little endian, with its VR or without, and a length. */
    private static final Pattern PATIENT_ID =
            Pattern.compile("(?s)\\x10\\x00\\x20\\x00(?:LO(.)\\x00|(.)\\x00\\x00\\x00)(.{0,64})");

    public static StrayHeader of(Path file) throws IOException {
        String start;
        try (InputStream in = Files.newInputStream(file)) {
            start = new String(in.readNBytes(BYTES), StandardCharsets.ISO_8859_1);
        } catch (NoSuchFileException gone) {
            return new StrayHeader("", "");
        }
        try {
            return new StrayHeader(start, Examination.read(file).patient().id());
        } catch (UnusableInputException damaged) {
            Matcher id = PATIENT_ID.matcher(start);
            return new StrayHeader(
                    start,
                    id.find()
                            ? StringUtils.left(
                                            id.group(3),
                                            Objects.toString(id.group(1), id.group(2))
                                                    .charAt(0))
                                    .trim()
                            : "");
        }
    }

    public boolean mentions(String uid) {
        return Pattern.compile("(?<![\\d.])" + Pattern.quote(uid) + "(?![\\d.])")
                .matcher(start)
                .find();
    }

    @Override
    public String toString() {
        return "a header";
    }
}
