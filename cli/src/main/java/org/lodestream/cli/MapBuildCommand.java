package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.lodestream.files.Logs;
import org.lodestream.files.OutputFile;
import org.lodestream.magneticmap.Grid;
import org.lodestream.magneticmap.MapBuilder;
import org.lodestream.magneticmap.MapFile;
import org.lodestream.magneticmap.MapPicture;
import org.lodestream.magneticmap.SurveySample;
import org.lodestream.records.Text;
import org.lodestream.site.Site;
import org.lodestream.survey.SurveyFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "build",
        description = "Builds a magnetic map from survey drives, and draws it as MAP.png.",
        footer = "  lodestream map build --site site.yaml survey.csv --out floor.map")
final class MapBuildCommand extends Action {
    private static final double MAX_USUAL_ERROR_UT = 5;

    @Mixin
    private SiteOptions siteOptions;

    @Parameters(
            paramLabel = "SURVEY",
            arity = "1..*",
            description =
                    "Magnetometer readings with x_m, y_m and yaw_rad; or with a --trajectory; or with odometry and pose fixes.")
    private List<Path> surveys = new ArrayList<>();

    @Option(names = "--out", required = true, paramLabel = "MAP", description = "The map to write.")
    private Path mapFile;

    @Option(
            names = "--trajectory",
            paramLabel = "FILE",
            description = "The poses, in our columns or TUM's. Give one for all surveys, or one for each, in order.")
    private List<Path> trajectories = new ArrayList<>();

    @Option(
            names = "--robot",
            paramLabel = "ID",
            description = "The robot of rows that name none. Its profile gives the magnetometer's mounting.")
    private String robotId = Logs.DEFAULT_ROBOT;

    @Override
    void run() throws IOException {
        Site site = siteOptions.read();
        require(
                trajectories.size() <= 1 || trajectories.size() == surveys.size(),
                "give one --trajectory for all surveys, or one for each");
        allowRereading(trajectories);
        Path pictureFile = Path.of(mapFile + ".png");
        try (OutputFile map = new OutputFile(mapFile, inputs());
                OutputFile picture = new OutputFile(pictureFile, inputs())) {
            List<SurveySample> samples = new SurveyFiles(site, tables(site), robotId)
                    .read(
                            surveys.stream()
                                    .flatMap(file -> LogOptions.expand(file).stream())
                                    .toList(),
                            trajectories);
            note(Text.format("Fitting %,d samples", samples.size()));
            MapBuilder.Result result = MapBuilder.build(
                    samples, site.magnetic(), share -> progress().show("Filling the grid", share));
            MapFile.write(result.map(), map.stream());
            MapPicture.write(result.map(), picture.stream());
            map.commit();
            picture.commit();
            print(result);
        }
        out().println("Wrote " + mapFile + " and " + pictureFile);
    }

    private void print(MapBuilder.Result result) {
        Grid grid = result.map().grid();
        double widthM = grid.columns() * grid.spacingM();
        double heightM = grid.rows() * grid.spacingM();
        double areaM2 = result.map().surveyedAreaM2();
        out().println(Text.format(
                "Grid                   %.1f x %.1f m at %.2f m; length scale %.2f m",
                widthM, heightM, grid.spacingM(), result.map().lengthScaleM()));
        out().println(Text.format(
                "Coverage               %.0f m2, %.0f %% of the grid, from %.0f m of driving",
                areaM2, 100 * areaM2 / (widthM * heightM), result.travelM()));
        out().println(Text.format("Cross-validated error  %.2f uT RMS per axis", result.crossValidatedUt()));
        if (result.crossValidatedUt() > MAX_USUAL_ERROR_UT) {
            note("That error is large: check the survey's poses, its clock, and the magnetometer's unit and mounting");
        }
        result.hardIronUt()
                .forEach((id, bias) -> out().println(Text.format(
                        "Hard-iron bias         [%.2f, %.2f, %.2f] uT in the body frame of %s",
                        bias.x(), bias.y(), bias.z() + 0.0, id)));
    }
}
