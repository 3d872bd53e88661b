package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.lodestream.files.OutputFile;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.magneticmap.MapFile;
import org.lodestream.magneticmap.MapPicture;
import org.lodestream.selfsurvey.MadeMap;

/** The files that a map command writes. The map's own is opened before the work, so that a wrong folder fails at once. */
final class MapOutput implements AutoCloseable {
    private final Path mapFile;
    private final List<Path> inputs;
    private final OutputFile map;

    MapOutput(Path mapFile, List<Path> inputs) {
        this.mapFile = mapFile;
        this.inputs = inputs;
        map = new OutputFile(mapFile, inputs);
    }

    /** Returns a line that names the files. */
    String write(MagneticMap made) throws IOException {
        MapFile.write(made, map.stream());
        OutputFile.write(Path.of(mapFile + ".png"), inputs, out -> MapPicture.write(made, out));
        map.commit();
        return "Wrote " + mapFile + " and " + mapFile + ".png";
    }

    /** Also draws the drives, in a file whose name is the map's with this ending. */
    String write(MadeMap made, String ending) throws IOException {
        OutputFile.write(Path.of(mapFile + ending), inputs, made::writePicture);
        write(made.map());
        return "Wrote " + mapFile + ", " + mapFile + ".png and " + mapFile + ending;
    }

    @Override
    public void close() throws IOException {
        map.close();
    }
}
