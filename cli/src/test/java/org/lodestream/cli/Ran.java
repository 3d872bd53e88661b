package org.lodestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a command did. */
record Ran(int status, String out, String err) {
    static Ran command(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        return new Ran(status, out.toString(), err.toString());
    }

    /** A command in a process of its own, with a heap of the given size. */
    static ProcessBuilder process(String heap, Object... arguments) {
        return java(Main.class, heap, arguments);
    }

    static ProcessBuilder java(Class<?> main, String heap, Object... arguments) {
        return new ProcessBuilder(Stream.concat(
                        Stream.of(
                                RunProcess.JAVA,
                                "-Xmx" + heap,
                                // It does not live long enough for the optimising compiler to pay.
                                "-XX:TieredStopAtLevel=1",
                                "-XX:+UseSerialGC",
                                "-cp",
                                System.getProperty("java.class.path"),
                                main.getName()),
                        Arrays.stream(arguments).map(Object::toString))
                .toList());
    }

    static Ran succeeding(Object... arguments) {
        Ran ran = command(arguments);
        assertThat(ran.status).as(ran.err).isZero();
        return ran;
    }
    /** The first number after the label. */
    double figure(String label) {
        Matcher found =
                Pattern.compile(Pattern.quote(label) + "[ \\[]+(-?[\\d.]+)").matcher(out);
        assertThat(found.find()).as(out).isTrue();
        return Double.parseDouble(found.group(1));
    }
}
