package org.lodestream.page;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** JSON for the pages. */
public final class Json {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private Json() {}

    /** It holds no "&lt;", so no text in it can end the element that it stands in. */
    public static String write(Object value) {
        try {
            return MAPPER.writeValueAsString(value).replace("<", "\\u003c");
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Null for what JSON has no number for. */
    public static @Nullable Double round(@Nullable Double value, int decimals) {
        double steps = Math.pow(10, decimals);
        return value == null || !Double.isFinite(value * steps) ? null : Math.rint(value * steps) / steps;
    }
}
