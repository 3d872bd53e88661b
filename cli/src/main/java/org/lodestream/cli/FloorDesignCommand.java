package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.lodestream.aid.floor.FloorMagnets;
import org.lodestream.files.OutputFile;
import org.lodestream.floormap.FloorDrawing;
import org.lodestream.floormap.FloorTable;
import org.lodestream.floormap.Layouts;
import org.lodestream.floormap.Patterns;
import org.lodestream.records.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "design",
        description = "Lays out landmarks so that every group of neighbours is unique, and draws them as SVG.",
        footer = "  lodestream floor design --rows 30 --columns 30 --out floor.csv")
final class FloorDesignCommand extends Action {
    private static final int MAX_LANDMARKS = 100_000;

    @Option(names = "--rows", required = true, paramLabel = "R", description = "Along y.")
    private int rows;

    @Option(names = "--columns", required = true, paramLabel = "C", description = "Along x.")
    private int columns;

    @Option(
            names = "--magnets",
            paramLabel = "N",
            description = "In each ring, from 3 to 8 (default: ${DEFAULT-VALUE}).")
    private int magnets = 4;

    @Option(names = "--pitch", paramLabel = "METRES", description = "Between neighbours (default: ${DEFAULT-VALUE}).")
    private double pitchM = 1;

    @Option(
            names = "--ring-radius",
            paramLabel = "METRES",
            description = "For the drawing; wider for more magnets (default: ${DEFAULT-VALUE}).")
    private double ringRadiusM = FloorMagnets.DEFAULT_RING_RADIUS_M;

    @Option(
            names = "--out",
            paramLabel = "TABLE",
            description = "The table to write, with the drawing beside it (default: ${DEFAULT-VALUE}).")
    private Path table = Path.of("floor.csv");

    @Override
    void run() throws IOException {
        require(
                rows >= 1 && columns >= 1 && (long) rows * columns >= 2 && (long) rows * columns <= MAX_LANDMARKS,
                "--rows times --columns must be from 2 to " + MAX_LANDMARKS);
        require(magnets >= Patterns.MIN_MAGNETS && magnets <= Patterns.MAX_MAGNETS, "--magnets must be from 3 to 8");
        require(
                ringRadiusM > 0 && pitchM >= 4 * ringRadiusM && pitchM <= 100,
                "--pitch is in metres, from four ring radii to 100");
        Path drawing = Path.of(table.toString().replaceFirst("(?i)\\.csv$", "") + ".svg");
        require(!Files.exists(table), table + " exists, and an installer may have edited it; choose another --out");
        Layouts.Design design = Layouts.design(rows, columns, pitchM, new Patterns(magnets));
        OutputFile.write(
                drawing,
                List.of(),
                out -> out.write(FloorDrawing.svg(design.map(), ringRadiusM).getBytes(UTF_8)));
        OutputFile.write(table, List.of(), out -> FloorTable.write(design.map(), out));
        out().println(Text.format(
                "%d landmarks in %d patterns. Every group of %d (%s) is unique at all four headings.",
                rows * columns,
                design.map().patterns().count(),
                design.group().size(),
                design.group().words()));
        out().println("Wrote " + table + " and " + drawing);
    }
}
