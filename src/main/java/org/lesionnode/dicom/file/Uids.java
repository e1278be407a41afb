package org.lesionnode.dicom.file;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;

/** UIDs that follow from their ingredients, so that doing the same work twice makes no second object. */
public final class Uids {
    private Uids() {}

    /** A name-based UUID under the root 2.25 (PS3.5 B.2). */
    public static String of(List<String> ingredients) {
        UUID uuid = UUID.nameUUIDFromBytes(String.join("\0", ingredients).getBytes(StandardCharsets.UTF_8));
        ByteBuffer bits =
                ByteBuffer.allocate(16).putLong(uuid.getMostSignificantBits()).putLong(uuid.getLeastSignificantBits());
        return "2.25." + new BigInteger(1, bits.array());
    }

    public static String of(String... ingredients) {
        return of(List.of(ingredients));
    }
}
