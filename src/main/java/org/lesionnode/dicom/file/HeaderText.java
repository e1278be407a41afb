package org.lesionnode.dicom.file;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.Internal;

/** Decodes text where the toolkit's copy would guess GB18030: without a character set, and with ISO_IR 203. */
@Internal
public final class HeaderText {
    private HeaderText() {}

    /** All values, joined by backslashes; empty when there is none. Some scanners pad with zero bytes. */
    public static String of(Attributes item, int tag) {
        if (item.getValue(tag) instanceof byte[] bytes && !isAscii(bytes) && isText(item, tag)) {
            String declared = item.getRoot().getString(Tag.SpecificCharacterSet, "");
            if (declared.matches("ISO.(2022 )?IR 203")) {
                return new String(bytes, Charset.forName("ISO-8859-15")).trim();
            }
            if (!item.getRoot().containsValue(Tag.SpecificCharacterSet) || declared.equals("ISO_IR 6")) {
                return undeclared(bytes).trim();
            }
        }
        String[] values = item.getStrings(tag);
        return values == null
                ? ""
                : Stream.of(values)
                        .map(value -> Objects.toString(value, ""))
                        .collect(Collectors.joining("\\"))
                        .trim();
    }

    /** Latin-1 is almost never valid UTF-8 by chance. */
    private static String undeclared(byte[] bytes) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, StandardCharsets.ISO_8859_1);
        }
    }

    private static boolean isText(Attributes item, int tag) {
        return item.getVR(tag).useSpecificCharacterSet();
    }

    private static boolean isAscii(byte[] bytes) {
        return IntStream.range(0, bytes.length).allMatch(at -> bytes[at] >= 0);
    }
}
