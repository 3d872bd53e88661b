package org.lodestream.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "completion",
        description = "Prints a script that lets bash or zsh complete commands and options.",
        footer = "  source <(lodestream completion)")
final class CompletionCommand extends Action {
    @Spec
    private CommandSpec own;

    @Override
    void run() {
        out().print(AutoComplete.bash(own.root().name(), own.root().commandLine()));
        out().flush();
    }
}
