package org.lesionnode.volume;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The NIfTI data types that hold one real number a voxel. */
enum NiftiType {
    UINT8(2, 1),
    INT16(4, 2),
    INT32(8, 4),
    FLOAT32(16, 4),
    FLOAT64(64, 8),
    INT8(256, 1),
    UINT16(512, 2),
    UINT32(768, 4),
    INT64(1024, 8),
    UINT64(1280, 8);

    private final int code;
    private final int bytes;

    NiftiType(int code, int bytes) {
        this.code = code;
        this.bytes = bytes;
    }

    static NiftiType withCode(int code) {
        return Arrays.stream(values())
                .filter(type -> type.code == code)
                .findFirst()
                .orElseThrow(() -> new UnusableInputException("Data type " + code
                        + " is not read: colour, complex and 128-bit images must be saved as plain numbers"));
    }

    int code() {
        return code;
    }

    int bytes() {
        return bytes;
    }

    double next(ByteBuffer buffer) {
        return switch (this) {
            case UINT8 -> Byte.toUnsignedInt(buffer.get());
            case INT8 -> buffer.get();
            case UINT16 -> Short.toUnsignedInt(buffer.getShort());
            case INT16 -> buffer.getShort();
            case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt());
            case INT32 -> buffer.getInt();
            case UINT64 -> unsigned(buffer.getLong());
            case INT64 -> (double) buffer.getLong();
            case FLOAT32 -> buffer.getFloat();
            case FLOAT64 -> buffer.getDouble();
        };
    }

    private static double unsigned(long bits) {
        return bits < 0 ? (double) bits + 0x1p64 : (double) bits;
    }
}
