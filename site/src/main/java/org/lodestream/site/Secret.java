package org.lodestream.site;

import java.io.IOException;
import java.io.Serializable;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Properties;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.records.TextInput;

/** Where a secret is kept. Only this travels with a job, and each process looks the secret up for itself. */
public record Secret(String key, String placeholder) implements Serializable {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{(env|file):([^:}]++)(?::([^}]++))?}");
    private static final int MAX_CHARS = 1 << 16;

    static @Nullable Secret read(Section section, String key) {
        String text = section.optionalText(key);
        if (text != null && !PLACEHOLDER.matcher(text).matches()) {
            throw section.error(
                    key,
                    "must not hold the secret itself; write ${env:NAME}, ${file:PATH} or ${file:PATH:KEY} in its place");
        }
        return text == null ? null : new Secret(section.dotted(key), text);
    }

    /** Throws {@link InputException} if the secret is not there. */
    public String reveal() {
        java.util.regex.MatchResult parts =
                PLACEHOLDER.matcher(placeholder).results().findFirst().orElseThrow();
        String secret = parts.group(1).equals("env")
                ? System.getenv(parts.group(2))
                : fromFile(Path.of(parts.group(2)), parts.group(3));
        if (secret == null) {
            throw new InputException(key + " is " + placeholder + ", which is not set");
        }
        return secret;
    }

    private static @Nullable String fromFile(Path file, @Nullable String property) {
        String text = TextInput.readAll(file, MAX_CHARS, "a secret");
        if (property == null) {
            return text.strip();
        }
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(text));
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
        return properties.getProperty(property);
    }
}
