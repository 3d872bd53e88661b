package org.lodestream.speed;

import java.util.LinkedHashMap;
import java.util.Map;
import org.lodestream.benchmarks.Parts;

/** The entry point of {@code benchmarks/run speed}. */
public final class Speed {
    private Speed() {}

    public static void main(String[] arguments) throws Exception {
        Map<String, Parts.Part> parts = new LinkedHashMap<>();
        parts.put("job", (recordings, scratch) -> BacklogTable.print(scratch));
        parts.put("row", (recordings, scratch) -> RowCosts.print(scratch));
        parts.put("live", (recordings, scratch) -> JobTables.printDelays(scratch));
        parts.put("start", (recordings, scratch) -> JobTables.printFreshStart(scratch));
        parts.put("bridge", (recordings, scratch) -> BridgeRun.print(scratch));
        parts.put("cold", (recordings, scratch) -> JobTables.printColdStarts(scratch));
        parts.put("finding", (recordings, scratch) -> RelocalizationCost.print(scratch));
        parts.put("filters", (recordings, scratch) -> MicroTables.printFilters());
        parts.put("search", MicroTables::printSearch);
        parts.put("scaling", (recordings, scratch) -> Scaling.print(scratch));
        parts.put("mapping", (recordings, scratch) -> Mapping.print(scratch));
        parts.put("logs", (recordings, scratch) -> LargeLogs.print(scratch));
        parts.put("view", (recordings, scratch) -> FrameRate.print(scratch));
        Parts.run("speed", parts, arguments);
    }
}
