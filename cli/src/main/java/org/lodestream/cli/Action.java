package org.lodestream.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that either succeeds or throws. Results go to standard output, and progress and warnings to standard error. */
abstract class Action implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    abstract void run() throws Exception;

    @Override
    public final Integer call() throws Exception {
        run();
        return 0;
    }

    final PrintWriter out() {
        return spec.commandLine().getOut();
    }

    final void note(String message) {
        spec.commandLine().getErr().println(Text.printable(message));
    }

    static void require(boolean condition, String problem) {
        if (!condition) {
            throw new InputException(problem);
        }
    }
}
