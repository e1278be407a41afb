package org.lesionnode.lesion.review;

import org.jspecify.annotations.Nullable;

/**
 * One decision of one reader.
 *
 * @param time of the sign-off, in ISO 8601; empty if release 0.2.0 stored the decision
 */
public record Decided<T>(T value, String reader, String time) {
    public static <T> @Nullable T valueOf(@Nullable Decided<T> decided) {
        return decided == null ? null : decided.value;
    }

    /** Who decides, and when. */
    public record Author(String reader, String time) {
        public <T> Decided<T> decides(T value) {
            return new Decided<>(value, reader, time);
        }

        /** A decision that is only repeated stays its first reader's. */
        public <T> Decided<T> decides(T value, @Nullable Decided<T> earlier) {
            return earlier != null && earlier.value.equals(value) ? earlier : decides(value);
        }
    }
}
