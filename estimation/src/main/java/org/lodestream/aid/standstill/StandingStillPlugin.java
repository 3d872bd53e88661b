package org.lodestream.aid.standstill;

import org.jspecify.annotations.Nullable;
import org.lodestream.aid.Aid;
import org.lodestream.aid.AidPlugin;

/** Declares {@link StandingStill}. */
public final class StandingStillPlugin implements AidPlugin<StandingStill.Memory> {
    public static final String NAME = "standing_still";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public StandingStill.Memory newMemory() {
        return new StandingStill.Memory();
    }

    @Override
    public boolean outlivesFilter() {
        return true;
    }

    @Override
    public @Nullable Aid<StandingStill.Memory> aid(Usage usage) {
        return usage.isWheeled() ? new StandingStill() : null;
    }
}
