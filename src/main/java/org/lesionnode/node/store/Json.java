package org.lesionnode.node.store;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.time.Instant;
import java.util.Map;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** JSON for the catalogue and for the HTTP API. */
public final class Json {
    private static final ObjectMapper MAPPER = new ObjectMapper()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .registerModule(new SimpleModule().addSerializer(Instant.class, ToStringSerializer.instance));

    private Json() {}

    /** Empty for null. */
    public static String text(@Nullable Object value) {
        return value == null ? "" : Uncheck.get(() -> MAPPER.writeValueAsString(value));
    }

    public static <T> @Nullable T parse(@Nullable String text, Class<T> type) {
        return text == null || text.isEmpty() ? null : Uncheck.get(() -> MAPPER.readValue(text, type));
    }

    /** The value as the API gives it, in maps and lists. */
    public static Map<String, Object> tree(Object value) {
        return MAPPER.convertValue(value, new TypeReference<>() {});
    }
}
