package org.lodestream.aid.levelling;

import org.jspecify.annotations.Nullable;
import org.lodestream.aid.Aid;
import org.lodestream.aid.AidPlugin;
import org.lodestream.site.Profile;

/** Declares {@link Levelling}. */
public final class LevellingPlugin implements AidPlugin<Levelling.Memory> {

    @Override
    public String name() {
        return "levelling";
    }

    @Override
    public @Nullable String switchName() {
        return null;
    }

    @Override
    public Levelling.Memory newMemory() {
        return new Levelling.Memory();
    }

    @Override
    public @Nullable Aid<Levelling.Memory> aid(Usage usage) {
        return usage.model() == Profile.Model.INERTIAL ? new Levelling(usage.profile()) : null;
    }

    @Override
    public ProfileSection profileSection() {
        return new ProfileSection("inertial", null, (section, model) -> Inertial.read(section));
    }
}
