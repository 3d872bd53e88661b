package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class HelpTest {
    private static Stream<CommandLine> withSubcommands(CommandLine command) {
        return Stream.concat(
                Stream.of(command), command.getSubcommands().values().stream().flatMap(HelpTest::withSubcommands));
    }

    static Stream<String> commands() {
        return withSubcommands(Main.commandLine())
                .map(command -> command.getCommandSpec().qualifiedName());
    }

    @ParameterizedTest
    @MethodSource("commands")
    void everyHelpEndsWithAnExampleOfItsOwnCommandThatParses(String command) {
        String help = Ran.succeeding(
                        Arrays.stream((command + " --help").split(" ")).skip(1).toArray())
                .out();
        String example = help.substring(help.indexOf("Example:"))
                .replaceAll("(?s).*?(lodestream[^)]*).*", "$1")
                .strip();
        assertThat(example).startsWith(command);
        assertThat(Main.commandLine()
                        .setCaseInsensitiveEnumValuesAllowed(true)
                        .parseArgs(example.substring("lodestream ".length()).split("\\s+"))
                        .unmatched())
                .isEmpty();
    }

    @Test
    void bashCompletesACommand(@TempDir Path folder) throws Exception {
        Path script = Files.writeString(
                folder.resolve("completion"), Ran.succeeding("completion").out());
        Process bash = new ProcessBuilder(
                        "bash",
                        "-c",
                        "source \"$0\"; COMP_WORDS=(lodestream insp); COMP_CWORD=1; COMP_LINE='lodestream insp'; _complete_lodestream; echo ${COMPREPLY[*]}",
                        script.toString())
                .start();
        assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8)).isEqualTo("inspect\n");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void progressShowsOnlyOnATerminalAndWipesItself(boolean terminal) {
        StringWriter err = new StringWriter();
        Progress progress = new Progress(new PrintWriter(err), terminal, System.nanoTime() - 5_000_000_000L);
        progress.show("Reading", 0.5);
        progress.clear();
        assertThat(err.toString()).matches(terminal ? "Reading \\[#{12} {12}] 50 %\r {39}\r" : "");
    }
}
