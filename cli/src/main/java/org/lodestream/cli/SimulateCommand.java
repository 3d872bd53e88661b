package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.simulator.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        description =
                "Writes a simulated site: site.yaml, drive.csv and survey.csv for its map, start.csv, log.csv and truth.csv.",
        footer = "  lodestream simulate --out sim --robots 3")
final class SimulateCommand extends Action {
    private static final double MAX_ROBOT_SECONDS = 100_000;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "A new or empty folder.")
    private Path folder;

    @Option(names = "--robots", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int robots = 20;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "How long each robot drives (default: ${DEFAULT-VALUE}).")
    private int seconds = 120;

    @Mixin
    private ScenarioOptions scenarioOptions;

    @Override
    void run() throws IOException {
        require(
                robots >= 1 && seconds >= 1 && (double) robots * seconds <= MAX_ROBOT_SECONDS,
                Text.format(
                        "--robots and --seconds must be at least 1, and their product at most %,.0f",
                        MAX_ROBOT_SECONDS));
        try (Stream<Path> present = Files.list(Files.createDirectories(folder))) {
            require(
                    present.findAny().isEmpty(),
                    folder + " is not empty; choose a new folder, so that nothing is overwritten");
        } catch (IOException e) {
            throw InputException.cannot("make the folder", folder, e);
        }
        SimulatedFiles files = new SimulatedFiles(folder);
        Scenario simulation = scenarioOptions.scenario();
        files.writeSiteAndSurvey(simulation);
        files.writeFleet(simulation.fleet(robots, seconds));
        out().println("Wrote a simulated site and " + robots + " robots to " + folder);
    }
}
