package org.lodestream.site;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A schema registry with Confluent's REST API. The token is a bearer token. */
public record RegistrySettings(
        String url, Login login, @Nullable Secret token) implements Serializable {
    static RegistrySettings read(Section section) {
        String url = section.text("url", "");
        if (!url.matches("https?://([\\w.-]+|\\[[\\p{XDigit}:]+])(:\\d{1,5})?(/[\\w./-]*)?")) {
            throw section.error("url", "must be like https://HOST:PORT, with no password in it");
        }
        return new RegistrySettings(url.replaceFirst("/+$", ""), Login.read(section), Secret.read(section, "token"));
    }
}
