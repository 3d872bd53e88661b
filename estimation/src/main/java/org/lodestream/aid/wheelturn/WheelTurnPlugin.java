package org.lodestream.aid.wheelturn;

import org.jspecify.annotations.Nullable;
import org.lodestream.aid.Aid;
import org.lodestream.aid.AidPlugin;
import org.lodestream.model.wheeled.PlanarModel;

/** Declares {@link WheelTurn}. */
public final class WheelTurnPlugin implements AidPlugin<WheelTurn.Memory> {

    @Override
    public String name() {
        return "wheel_turn";
    }

    @Override
    public @Nullable String switchName() {
        return null;
    }

    @Override
    public WheelTurn.Memory newMemory() {
        return new WheelTurn.Memory();
    }

    @Override
    public boolean outlivesFilter() {
        return true;
    }

    @Override
    public @Nullable Aid<WheelTurn.Memory> aid(Usage usage) {
        return usage.isWheeled() ? new WheelTurn(new PlanarModel(usage.profile())) : null;
    }
}
