package org.lesionnode.inference;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** A protocol buffer message, field by field, so that tests can write ONNX files without Python. */
final class Proto {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    Proto put(int field, long... numbers) {
        for (long number : numbers) {
            varint(8L * field);
            varint(number);
        }
        return this;
    }

    Proto put(int field, String... texts) {
        for (String text : texts) {
            put(field, text.getBytes(StandardCharsets.UTF_8));
        }
        return this;
    }

    Proto put(int field, Proto message) {
        return put(field, message.toBytes());
    }

    Proto put(int field, byte[] content) {
        varint(8L * field + 2);
        varint(content.length);
        bytes.writeBytes(content);
        return this;
    }

    byte[] toBytes() {
        return bytes.toByteArray();
    }

    private void varint(long number) {
        long rest = number;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            bytes.write((int) (rest & 0x7F) | 0x80);
        }
        bytes.write((int) rest);
    }
}
