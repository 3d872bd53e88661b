package org.lodestream.aid.floor;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Sample;
import org.lodestream.records.Text;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Turns voltages into distances, and keeps a dead, stuck or saturated sensor from ever becoming one. */
final class HallMonitor implements Stored {
    /** This share of the range at each end counts as beyond it. */
    private static final double EDGE_SHARE = 0.02;

    /** A reading that stays within this distance has not changed. */
    private static final double STEADY_M = 0.0005;

    /** Bare floor reads less than this. */
    private static final double BARE_M = 0.0015;

    /** No magnet gives one reading for this many ring radii of driving. */
    private static final double STUCK_RADII = 2.5;

    static final class Channel implements Stored {
        double heldM;
        double heldFromTravelM;
        boolean faulty;

        @Override
        public void transfer(StateIo io) {
            heldM = io.field(heldM);
            heldFromTravelM = io.field(heldFromTravelM);
            faulty = io.field(faulty);
        }
    }

    private final List<Channel> channels = new ArrayList<>();
    private boolean reportedSaturation;

    /** NaN for a faulty sensor. Null if a sound one is beyond its linear range, as each is on the way to a landmark. */
    double @Nullable [] read(
            Sample sample,
            int magnets,
            Hall hall,
            double radiusM,
            double travelM,
            boolean standing,
            Consumer<String> faults) {
        while (channels.size() < magnets) {
            channels.add(new Channel());
        }
        double edgeV = EDGE_SHARE * (hall.maxV() - hall.minV());
        double[] acrossM = new double[magnets];
        int saturated = -1;
        for (int i = 0; i < magnets; i++) {
            Channel channel = channels.get(i);
            double volts = sample.valueAt(i);
            acrossM[i] = (volts - hall.zeroV().get(i)) / hall.voltsPerM().get(i);
            boolean dead = volts < hall.minV() - 2 * edgeV || volts > hall.maxV() + 2 * edgeV;
            if (Math.abs(acrossM[i] - channel.heldM) > (channel.faulty ? BARE_M : STEADY_M)
                    || Math.abs(acrossM[i]) < BARE_M) {
                channel.faulty &= dead || Math.abs(acrossM[i] - channel.heldM) <= BARE_M;
                channel.heldM = channel.faulty && !dead ? channel.heldM : acrossM[i];
                channel.heldFromTravelM = travelM;
            }
            if (dead || travelM - channel.heldFromTravelM > STUCK_RADII * radiusM) {
                condemn(i, Text.format("is %s at %.2f V", dead ? "dead" : "stuck", volts), faults);
            }
            saturated = !channel.faulty && (volts < hall.minV() + edgeV || volts > hall.maxV() - edgeV) ? i : saturated;
            acrossM[i] = channel.faulty ? Double.NaN : acrossM[i];
        }
        if (saturated >= 0 && standing && !reportedSaturation) {
            faults.accept(Text.format(
                    "Hall sensor %d is saturated at %.2f V: the robot stands too far off its landmark to measure",
                    saturated + 1, sample.valueAt(saturated)));
        }
        reportedSaturation = saturated >= 0 && (standing || reportedSaturation);
        return saturated >= 0 ? null : acrossM;
    }

    /** The sensor is out of use until its reading changes. */
    void condemn(int sensor, String why, Consumer<String> faults) {
        boolean known = channels.get(sensor).faulty;
        channels.get(sensor).faulty = true;
        if (!known) {
            faults.accept("Hall sensor " + (sensor + 1) + " " + why);
        }
    }

    boolean hasFault() {
        return channels.stream().anyMatch(channel -> channel.faulty);
    }

    @Override
    public void transfer(StateIo io) {
        io.list(channels, Codec.of(Channel::new));
        reportedSaturation = io.field(reportedSaturation);
    }
}
