package org.lodestream.stage.window;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.lodestream.stage.window.search.QueryPath;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** All that one scan of the maps takes from a robot's window. It never changes, and equal inputs have equal answers. */
public final class SearchInput implements Stored {
    private static final Codec<Search.Scan> SCANS = Codec.ofEnum(Search.Scan.class);

    final WindowPath points = new WindowPath();
    final List<Hypothesis> known = new ArrayList<>();
    boolean hasGyro;
    QueryPath.Region region = QueryPath.Region.EVERYWHERE;
    Search.Scan scan = Search.Scan.NONE;

    static SearchInput of(WindowState state, int newestPoints, Search.Scan scan) {
        SearchInput input = new SearchInput();
        input.points.copyNewest(state.points, newestPoints);
        Stream.concat(Stream.of(state.contender, state.followed).filter(Objects::nonNull), state.rivals.stream())
                .forEach(input.known::add);
        input.hasGyro = state.hasGyro;
        input.region = state.hintHalfWidthM > 0
                ? new QueryPath.Region(state.hintXM, state.hintYM, state.hintHalfWidthM)
                : QueryPath.Region.EVERYWHERE;
        input.scan = scan;
        return input;
    }

    public boolean isSameAs(SearchInput other) {
        Codec<SearchInput> codec = Codec.of(SearchInput::new);
        return this == other || Arrays.equals(codec.write(this), codec.write(other));
    }

    @Override
    public void transfer(StateIo io) {
        points.transfer(io);
        io.list(known, Codec.of(Hypothesis::new));
        hasGyro = io.field(hasGyro);
        region = new QueryPath.Region(io.field(region.xM()), io.field(region.yM()), io.field(region.halfWidthM()));
        scan = io.field(scan, SCANS);
    }
}
