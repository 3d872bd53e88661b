package org.lodestream.stage;

import org.lodestream.records.Event;
import org.lodestream.records.Listener;
import org.lodestream.site.Profile;

/** The robot that a stage is working on, and where its results go. */
public record Robot(String id, Profile profile, Listener out) {
    public void event(long timeUs, Event.Type type, String detail) {
        out.event(new Event(id, timeUs, type, detail));
    }
}
