package org.lodestream.records;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a pose says of one sensor. As text it reads "gnss=good,0.2,0.2,1.31,2.25,0.06", with spaces between sensors.
 * A number that is not known is NaN, and is left empty in the text.
 *
 * @param readAgoS since its last reading
 * @param fusedAgoS since a reading was last accepted
 * @param innovation measured less predicted, in the last test's worst axis and in the sensor's own unit
 * @param variance of that innovation
 * @param testRatio the test's NIS over the gate's limit, so that a reading above 1 is refused
 */
public record Health(
        String source,
        Condition condition,
        double readAgoS,
        double fusedAgoS,
        double innovation,
        double variance,
        double testRatio) {
    private static final int FIELDS = 7;
    private static final int MAX_SOURCES = 32;
    private static final Pattern LABEL = Pattern.compile("[a-z][a-z0-9_]{0,31}");

    public void appendTo(StringBuilder text) {
        text.append(text.isEmpty() ? "" : " ").append(source).append('=').append(condition.label());
        for (double number : new double[] {readAgoS, fusedAgoS, innovation, variance, testRatio}) {
            text.append(',');
            if (Double.isFinite(number)) {
                text.append(threeDigits(number));
            }
        }
    }

    /** Whether a pose's {@code health} names no other state, which is far quicker to tell than to parse it. */
    public static boolean allGood(String text) {
        for (int at = text.indexOf('='); at >= 0; at = text.indexOf('=', at + 1)) {
            if (!text.startsWith("=good,", at)) {
                return false;
            }
        }
        return true;
    }

    /** The records of a pose's {@code health}. What is not one is passed over. */
    public static List<Health> parse(String text) {
        Map<String, Health> records = new LinkedHashMap<>();
        for (StringTokenizer words = new StringTokenizer(text);
                words.hasMoreTokens() && records.size() < MAX_SOURCES; ) {
            String[] fields = words.nextToken().split("[=,]", -1);
            String source = fields[0];
            Condition condition = fields.length < FIELDS ? null : named(Condition.values(), fields[1]);
            if (LABEL.matcher(source).matches() && condition != null) {
                records.put(
                        source,
                        new Health(
                                source,
                                condition,
                                number(fields[2]),
                                number(fields[3]),
                                number(fields[4]),
                                number(fields[5]),
                                number(fields[6])));
            }
        }
        return List.copyOf(records.values());
    }

    private static float threeDigits(double number) {
        if (Math.abs(number) < 1e-12) {
            return 0;
        }
        double unit = Math.pow(10, Math.floor(Math.log10(Math.abs(number))) - 2);
        return (float) (Math.rint(number / unit) * unit);
    }

    private static double number(String text) {
        double number = Cells.isNumber(text) ? Double.parseDouble(text) : Double.NaN;
        return Double.isFinite(number) ? number : Double.NaN;
    }

    private static <E extends Enum<E>> @Nullable E named(E[] constants, String label) {
        return Stream.of(constants)
                .filter(each -> Text.label(each).equals(label))
                .findAny()
                .orElse(null);
    }
}
