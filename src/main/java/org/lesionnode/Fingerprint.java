package org.lesionnode;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A SHA-256 of values that are added one by one. It takes no arbitrary object, so that renaming a field cannot change
 * a UID.
 */
public final class Fingerprint {
    private static final int BLOCK_VALUES = 1 << 14;

    private final MessageDigest digest = DigestUtils.getSha256Digest();

    public Fingerprint add(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        add(bytes.length).digest.update(bytes);
        return this;
    }

    public Fingerprint add(double number) {
        digest.update(ByteBuffer.allocate(Double.BYTES).putDouble(number).array());
        return this;
    }

    public Fingerprint add(boolean flag) {
        return add(flag ? 1 : 0);
    }

    public Fingerprint add(List<String> texts) {
        add(texts.size());
        texts.forEach(this::add);
        return this;
    }

    public Fingerprint add(IntStream numbers) {
        int[] all = numbers.toArray();
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * all.length);
        bytes.asIntBuffer().put(all);
        add(all.length).digest.update(bytes);
        return this;
    }

    /** A block at a time, so that an image is never copied whole. */
    public Fingerprint add(float[] values) {
        add(values.length);
        ByteBuffer block = ByteBuffer.allocate(Float.BYTES * BLOCK_VALUES);
        for (int from = 0; from < values.length; from += BLOCK_VALUES) {
            int count = Math.min(BLOCK_VALUES, values.length - from);
            block.asFloatBuffer().put(values, from, count);
            digest.update(block.array(), 0, Float.BYTES * count);
        }
        return this;
    }

    /** Ends the fingerprint. */
    public String hex() {
        return HexFormat.of().formatHex(digest.digest());
    }
}
