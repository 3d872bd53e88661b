package org.lodestream.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lodestream.csv.Lines;
import org.lodestream.flat.FlatJson;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;

/** The formats with one row on each line and no header: JSON Lines and TUM trajectories. */
final class TextLines implements Lines {
    private static final List<String> TUM_COLUMNS = List.of("time_s", "x_m", "y_m", "z_m", "qx", "qy", "qz", "qw");
    private static final Pattern SPACES = Pattern.compile("\\s+");

    private final BufferedReader reader;
    private final Function<String, Cells> parser;
    private long number;

    TextLines(BufferedReader reader, Function<String, Cells> parser) {
        this.reader = reader;
        this.parser = parser;
    }

    @Override
    public @Nullable Cells next() throws IOException {
        String line = reader.readLine();
        if (line == null) {
            return null;
        }
        number++;
        return line.isBlank() || line.strip().startsWith("#") ? new Cells(Map.of()) : parser.apply(line.strip());
    }

    @Override
    public long number() {
        return number;
    }

    static Cells json(String line) {
        List<Cells> objects = FlatJson.parse(line.getBytes(UTF_8), Integer.MAX_VALUE);
        if (objects.size() != 1) {
            throw new InputException("expected one JSON object on the line");
        }
        return objects.get(0);
    }

    static boolean isTum(String line) {
        List<String> fields = SPACES.splitAsStream(line).toList();
        return fields.size() == TUM_COLUMNS.size() && fields.stream().allMatch(Cells::isNumber);
    }

    static Cells tum(String line) {
        if (!isTum(line)) {
            throw new InputException("expected the eight numbers of a TUM pose: time x y z qx qy qz qw");
        }
        Map<String, String> values = new HashMap<>();
        SPACES.splitAsStream(line).forEachOrdered(field -> values.put(TUM_COLUMNS.get(values.size()), field));
        Cells cells = new Cells(values);
        double x = cells.number("qx");
        double y = cells.number("qy");
        double z = cells.number("qz");
        double w = cells.number("qw");
        if (Math.abs(x * x + y * y + z * z + w * w - 1) > 0.1) {
            throw new InputException("the quaternion does not have length 1");
        }
        values.put("yaw_rad", Double.toString(Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z)));
        return cells;
    }
}
