package org.lesionnode.dicom.pixel;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.lesionnode.volume.UnusableInputException;

/** A frame may be cut into several fragments, but no fragment holds parts of two frames (PS3.5 A.4). */
final class Fragments {
    private static final int START_OF_JPEG = 0xFFD8FF;

    private Fragments() {}

    static List<byte[]> byFrame(List<byte[]> fragments, int frameCount) {
        if (fragments.size() == frameCount) {
            return fragments;
        }
        List<ByteArrayOutputStream> frames = new ArrayList<>();
        for (byte[] fragment : fragments) {
            if (frames.isEmpty() || (frameCount > 1 && startsAnImage(fragment))) {
                frames.add(new ByteArrayOutputStream());
            }
            frames.get(frames.size() - 1).writeBytes(fragment);
        }
        if (frames.size() != frameCount) {
            throw new UnusableInputException(
                    "it has %d compressed frames, but its header says %d".formatted(frames.size(), frameCount));
        }
        return frames.stream().map(ByteArrayOutputStream::toByteArray).toList();
    }

    private static boolean startsAnImage(byte[] fragment) {
        int start =
                fragment.length < Integer.BYTES ? 0 : ByteBuffer.wrap(fragment).getInt();
        return start >>> 8 == START_OF_JPEG || start == Jpeg2000.START;
    }
}
