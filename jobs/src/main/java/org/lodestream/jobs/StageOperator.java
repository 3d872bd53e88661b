package org.lodestream.jobs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.lodestream.site.Site;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.pipeline.Stages;

/** Runs a stage after ordering. A row that only asks for a pose touches no state on its way to the last of them. */
abstract class StageOperator extends RobotOperator<Ticks> {
    private static final long serialVersionUID = 1;

    interface Opener extends Serializable {
        Stages open(RuntimeContext context);
    }

    private final Opener opener;
    transient Stages stages;

    StageOperator(Site site, Opener opener) {
        super(site);
        this.opener = opener;
    }

    @Override
    public void open() throws Exception {
        super.open();
        stages = opener.open(getRuntimeContext());
    }

    /** Most records need no key, and the cache sets it where it asks Flink. */
    @Override
    public void setKeyContextElement(StreamRecord<Ticks> record) {}

    /** Ordering has passed on only robots that have a profile. */
    Robot visit(Ticks ticks) throws IOException {
        return requireNonNull(cache.visit(ticks.robotId()).robot);
    }

    /** Drops the state of a robot that has expired, and returns whether it did. */
    boolean expire(Ticks ticks) throws IOException {
        boolean expired = ticks.silence() == Ticks.Silence.EXPIRED;
        if (expired) {
            cache.visit(ticks.robotId());
            cache.forget();
        }
        return expired;
    }
}
