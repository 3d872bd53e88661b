package org.lodestream.screening;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Source;
import org.lodestream.site.Profile;
import org.lodestream.stage.Findings;
import org.lodestream.stage.Increment;
import org.lodestream.stage.Tick;

/** Screens one robot's readings before they are used, and writes what it finds into each tick's {@link Findings}. */
public final class Feeds {
    /** The speed at which a robot that has not yet been seen to drive may be moving. */
    private static final double UNKNOWN_MPS = 1;

    private static final double CRUISE_MEMORY_S = 300;
    /** A speed that changes no faster has not jumped. */
    private static final double MAX_MPS2 = 3;

    private final List<Feed> feeds = new ArrayList<>();
    private final FieldStir stir = new FieldStir();
    private boolean parked;
    private double smoothMps;
    private double cruiseMps;
    private double drivenM;

    /** Takes every reading but the drive's. */
    public void read(Tick tick, Increment step, Profile profile) {
        Findings found = step.findings();
        for (Feed feed : feeds) {
            feed.pulse.pass(step.dtS);
            if (step.startsSegment()) {
                feed.forgetValue();
            }
        }
        List<Sample> samples = tick.samples();
        for (int at = 0, end; at < samples.size(); at = end) {
            Sensor sensor = samples.get(at).sensor();
            end = at + 1;
            while (end < samples.size() && samples.get(end).sensor() == sensor) {
                end++;
            }
            Source source = Source.of(sensor);
            if (source != null && source != Source.DRIVE) {
                double[] values = valuesOf(samples.subList(at, end));
                Feed feed = feed(source);
                boolean resting = parked && profile.model() != Profile.Model.INERTIAL;
                feed.read(values, resting, !showsNoise(source));
                note(feed, found);
                if (source == Source.MAGNETOMETER && !feed.stuck) {
                    found.stirredS = stir.read(values);
                    found.fieldAsAtStop = stir.isAsAtStop();
                }
            }
        }
        sumUp(found);
    }

    /** Takes the rates of a drive reading that could be used. */
    public void readDrive(Increment step, double speedMps, double turnRadps, boolean mayRepeat) {
        Feed feed = feed(Source.DRIVE);

        // A turn counts as the speed that it gives a point a tenth of a metre out.
        feed.read(new double[] {speedMps, turnRadps / 10}, parked || (speedMps == 0 && turnRadps == 0), mayRepeat);
        Findings found = step.findings();
        note(feed, found);
        int others = ~Source.DRIVE.bit();
        found.stale &= others;
        found.stuck &= others;
        found.noisy &= others;
        judge(feed, found);
    }

    /** Takes the step's motion, against which the next readings are judged. */
    public void pass(Increment step) {
        parked = step.parked && step.hasDrive;
        for (Feed feed : feeds) {
            feed.pass(step);
        }
        // Wheels that all stand are no reason for the field to change, whatever the gyro reads.
        stir.pass(step.dtS, step.hasDrive && !step.parked && (step.speedMps != 0 || step.wheelTurnRadps != 0));
        if (step.hasDrive && !step.parked) {
            smoothMps += (Math.hypot(step.speedMps, step.sidewaysMps) - smoothMps) * Math.min(1, step.dtS / 2);
            cruiseMps = Math.max(smoothMps, cruiseMps * Math.max(0, 1 - step.dtS / CRUISE_MEMORY_S));
            drivenM += step.distanceM();
        }
    }

    public boolean fieldShowsRest() {
        return stir.showsRest();
    }

    public boolean hasRead(Source source) {
        return feeds.stream().anyMatch(feed -> feed.source == source);
    }

    /** For how long the sensor has repeated its reading. */
    public double runS(Source source) {
        return feed(source).runS();
    }

    /** A receiver or a tracker may hold its value at rest, and the ring of Hall sensors has a watch of its own. */
    private static boolean showsNoise(Source source) {
        return source != Source.GNSS && source != Source.POSE_FIX && source != Source.HALL;
    }

    /** The samples are those of one sensor at one instant. */
    private static double[] valuesOf(List<Sample> samples) {
        Sensor sensor = samples.get(0).sensor();
        // A receiver may restate an old position with a new sigma.
        int columns = sensor == Sensor.GNSS ? 2 : sensor.columns().size();
        double[] values = new double[samples.size() * columns];
        for (int i = 0; i < values.length; i++) {
            values[i] = samples.get(i / columns).valueAt(i % columns);
        }
        return values;
    }

    private void note(Feed feed, Findings found) {
        int bit = feed.source.bit();
        found.read |= bit;
        found.gyroNoiseRadps = feed.source == Source.GYRO ? feed.noise.grownSigma() : found.gyroNoiseRadps;
        found.outdated |= feed.outdated ? bit : 0;
        found.missedM += feed.source == Source.DRIVE ? feed.missed : 0;
        found.missedRad += feed.source == Source.GYRO ? feed.missed : 0;
        double leastJump = switch (feed.source) {
            case DRIVE -> Math.max(Math.max(0.15, 0.1 * cruiseMps), MAX_MPS2 * feed.intervalS);
            case GYRO -> 0.1;
            case ACCELEROMETER -> 3;
            case MAGNETOMETER -> 10;
            default -> Double.POSITIVE_INFINITY;
        };
        if (feed.jump > leastJump) {
            found.jumped |= bit;
            found.speedJumpMps = feed.source == Source.DRIVE ? feed.jump : found.speedJumpMps;
        }
    }

    private void sumUp(Findings found) {
        for (Feed feed : feeds) {
            judge(feed, found);
        }
        found.cruiseMps = drivenM < 1 ? UNKNOWN_MPS : cruiseMps;
    }

    private static void judge(Feed feed, Findings found) {
        int bit = feed.source.bit();
        found.stale |= feed.pulse.isStale(feed.source) ? bit : 0;
        found.stuck |= feed.stuck ? bit : 0;
        found.noisy |= feed.noise.grownSigma() > 0 ? bit : 0;
    }

    private Feed feed(Source source) {
        for (Feed feed : feeds) {
            if (feed.source == source) {
                return feed;
            }
        }
        Feed first = new Feed(source);
        feeds.add(first);
        return first;
    }
}
