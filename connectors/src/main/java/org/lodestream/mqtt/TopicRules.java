package org.lodestream.mqtt;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What MQTT allows in a topic. A broker or a client that is sent anything else may close the connection. */
final class TopicRules {
    private static final int MAX_LEVELS = 200;
    private static final Pattern LEVEL_OF_FILTER = Pattern.compile("[^+#]*|[+#]");

    private TopicRules() {}

    static boolean isName(String topic) {
        return isText(topic) && topic.indexOf('+') < 0 && topic.indexOf('#') < 0;
    }

    static boolean isFilter(String filter) {
        int any = filter.indexOf('#');
        return isText(filter)
                && filter.chars().filter(c -> c == '/').count() < MAX_LEVELS
                && (any < 0 || any == filter.length() - 1)
                && Stream.of(filter.split("/", -1)).allMatch(LEVEL_OF_FILTER.asMatchPredicate());
    }

    private static boolean isText(String topic) {
        return !topic.isEmpty()
                && topic.codePoints()
                        .noneMatch(c -> Character.isISOControl(c)
                                || Character.getType(c) == Character.SURROGATE
                                || isNonCharacter(c));
    }

    private static boolean isNonCharacter(int codePoint) {
        return (codePoint & 0xFFFE) == 0xFFFE || (codePoint >= 0xFDD0 && codePoint <= 0xFDEF);
    }
}
