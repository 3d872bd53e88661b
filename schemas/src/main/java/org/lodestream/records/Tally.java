package org.lodestream.records;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Counts measurements by source and outcome. As text it reads "gnss.fused=2 compass.gated=1". */
public final class Tally implements Stored {
    static final class Count implements Stored {
        String source = "";
        Outcome outcome = Outcome.UNUSED;
        int times;

        @Override
        public void transfer(StateIo io) {
            source = io.field(source);
            outcome = io.field(outcome, Outcome.CODEC);
            times = io.field(times);
        }
    }

    private final List<Count> counts = new ArrayList<>();

    public void add(String source, Outcome outcome) {
        for (Count count : counts) {
            if (count.outcome == outcome && count.source.equals(source)) {
                count.times++;
                return;
            }
        }
        Count first = new Count();
        first.source = source;
        first.outcome = outcome;
        first.times = 1;
        counts.add(first);
    }

    /** The counts as text. They then start again from zero. */
    public String take() {
        if (counts.isEmpty()) {
            return "";
        }
        StringBuilder text = new StringBuilder(80);
        for (Count count : counts) {
            text.append(text.isEmpty() ? "" : " ")
                    .append(count.source)
                    .append('.')
                    .append(count.outcome.label())
                    .append('=')
                    .append(count.times);
        }
        counts.clear();
        return text.toString();
    }

    /** Adds such a text to sums by "source.outcome". What is not a count is passed over. */
    public static void addUp(String text, Map<String, Long> sums) {
        for (StringTokenizer words = new StringTokenizer(text); words.hasMoreTokens() && sums.size() < 200; ) {
            String word = words.nextToken();
            int equals = word.indexOf('=');
            String digits = word.substring(equals + 1);
            if (equals > 0
                    && word.length() < 80
                    && !digits.isEmpty()
                    && digits.length() < 10
                    && digits.chars().allMatch(Character::isDigit)) {
                sums.merge(word.substring(0, equals), Long.parseLong(digits), Long::sum);
            }
        }
    }

    @Override
    public void transfer(StateIo io) {
        io.list(counts, Codec.of(Count::new));
    }
}
