package org.lodestream.site;

import java.io.Serializable;
import java.util.Map;
import java.util.regex.Pattern;

/** Properties that every Kafka client is given as they stand. A secret must be a placeholder, which the client itself fills in. */
public record KafkaSettings(Map<String, String> properties) implements Serializable {
    private static final Pattern SECRET_KEY = Pattern.compile(".*(password|secret|\\.key)");
    private static final Pattern SECRET_IN_JAAS = Pattern.compile("(?is).*(password|secret)\\s*=\\s*+\"?+(?!\\$\\{).*");

    static KafkaSettings read(Section section) {
        Map<String, String> properties = section.flattened();
        properties.forEach((key, value) -> {
            if (SECRET_KEY.matcher(key).matches()
                    ? !value.startsWith("${")
                    : SECRET_IN_JAAS.matcher(value).matches()) {
                throw section.error(
                        key,
                        "holds a secret, which would travel with the job; write ${env:NAME} or ${file:PATH:KEY} in its place");
            }
        });
        return new KafkaSettings(properties);
    }
}
