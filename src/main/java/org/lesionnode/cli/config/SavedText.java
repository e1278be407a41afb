package org.lesionnode.cli.config;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.lesionnode.Causes;
import org.lesionnode.volume.UnusableInputException;

/** Reads text as editors and spreadsheets save it: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class SavedText {
    private SavedText() {}

    public static String read(Path file) {
        try {
            byte[] bytes = Files.readAllBytes(file);
            String text =
                    charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            // Text that is copied from a web page comes with no-break spaces.
            return text.replace("\uFEFF", "").replace('\u00A0', ' ');
        } catch (CharacterCodingException otherEncoding) {
            throw new UnusableInputException(file + " is neither UTF-8 nor UTF-16: save it as UTF-8", otherEncoding);
        } catch (IOException failure) {
            throw new UnusableInputException(
                    "Cannot read " + file + ": " + Causes.of(failure).replace(file + ": ", ""), failure);
        }
    }

    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 2) {
            return StandardCharsets.UTF_8;
        }
        if (bytes[0] == 0 || bytes[0] == (byte) 0xFE) {
            return StandardCharsets.UTF_16BE;
        }
        return bytes[1] == 0 || bytes[0] == (byte) 0xFF ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
    }
}
