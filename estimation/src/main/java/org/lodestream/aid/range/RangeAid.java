package org.lodestream.aid.range;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lodestream.aid.Aid;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.Gate;
import org.lodestream.filter.InnovationCheck;
import org.lodestream.filter.LearnedError;
import org.lodestream.filter.Measurement;
import org.lodestream.integrity.Arbiter;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Condition;
import org.lodestream.records.Event;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;

/** Fuses each range, and tells the arbiter what the anchors together say of the pose. One range alone cannot say whether it or the pose is wrong. */
final class RangeAid implements Aid<RangeMemory> {

    private static final HealthSource SOURCE = RangePlugin.SOURCE;

    private static final double SEARCH_EVERY_S = 0.5;

    /** While the pose fits only some anchors, and the rest may be behind walls. */
    private static final double SECOND_OPINION_EVERY_S = 3;

    /** Each of the first few ranges changes much, so each starts a search. */
    private static final int EAGER_RANGES = 8;

    /** A range that stays the same over this many of its sigmas of travel, and some readings, is frozen. */
    private static final double FROZEN_SIGMAS = 10;

    private static final int FROZEN_REPEATS = 4;
    private static final double FLAG_S = 2;
    private static final double MAX_WANDER_S = 3600;

    /** An anchor that is left out is held against the tag for this long after it was last heard. */
    private static final double NAMED_FOR_S = 30;

    private final Tag tag;
    private final Map<String, AnchorMap> maps;
    private final Map<Integer, String> levelsById;
    private final Gate gate;
    private final RangeModel model;
    private final RangeRelocalizer relocalizer;
    private final MovedAnchors movedAnchors;

    RangeAid(Tag tag, Map<String, AnchorMap> maps) {
        this.tag = tag;
        this.maps = maps;
        levelsById = AnchorMap.levelsById(maps);
        gate = new Gate(tag.gateProbability());
        model = new RangeModel(tag);
        relocalizer = new RangeRelocalizer(maps, tag);
        movedAnchors = new MovedAnchors(tag, model);
    }

    @Override
    public Set<Sensor> sensors() {
        return Set.of(Sensor.RANGE);
    }

    @Override
    public boolean needsReading() {
        return true;
    }

    @Override
    public void step(RangeMemory memory, Tick tick, Belief belief, Arbiter arbiter, Robot robot) {
        if (belief.placements() != memory.placements) {
            memory.placements = belief.placements();
            memory.tracks.forEach(AnchorTrack::forgetPose);
        }
        Round round = new Round(memory, tick, belief, arbiter, robot);
        for (Sample sample : tick.samples(Sensor.RANGE)) {
            robot.out().outcome(RangePlugin.NAME, round.read(sample));
        }
        round.finish();
    }

    @Override
    public void reportLearned(Ekf filter, Map<LearnedError, LearnedError.Value> learned) {
        model.reportLearned(filter, learned);
    }

    /** The ranges of one tick. */
    private final class Round {
        private final RangeMemory memory;
        private final Tick tick;
        private final Belief belief;
        private final Arbiter arbiter;
        private final Robot robot;
        private final double nowS;
        private final double travelM;
        private final List<InnovationCheck> checks = new ArrayList<>();
        private boolean heard;

        Round(RangeMemory memory, Tick tick, Belief belief, Arbiter arbiter, Robot robot) {
            this.memory = memory;
            this.tick = tick;
            this.belief = belief;
            this.arbiter = arbiter;
            this.robot = robot;
            nowS = belief.clockS();
            travelM = memory.travelM(belief);
        }

        Outcome read(Sample sample) {
            int id = (int) sample.value("anchor_id");
            String level = levelsById.get(id);
            if (level == null) {
                reportUnknown(id);
                return maps.isEmpty() ? Outcome.UNUSED : Outcome.OFF_MAP;
            }
            if (sample.value("range_m") == 0) {
                // Many tags send that for an anchor that did not answer.
                return Outcome.INVALID;
            }
            RangeAnchor anchor =
                    requireNonNull(requireNonNull(maps.get(level)).anchors().get(id));
            int slot = slotOf(anchor);
            if (slot < 0) {
                return Outcome.UNUSED;
            }
            AnchorTrack track = memory.tracks.get(slot);
            double movedM = travelM - track.heardAtM;
            double rangeM = tag.rangeM(sample);
            double sigmaM = tag.sigmaM(sample);
            double unchangedM = track.hear(rangeM, nowS, travelM);
            if (unchangedM > 0) {
                if (unchangedM > FROZEN_SIGMAS * sigmaM && track.repeats >= FROZEN_REPEATS) {
                    arbiter.health()
                            .flagFault(
                                    SOURCE,
                                    Condition.STUCK,
                                    "the range to anchor " + id + " stays the same while the robot moves",
                                    FLAG_S);
                }
                track.fit = AnchorTrack.Fit.UNTRIED;
                return Outcome.UNUSED;
            }
            model.predict(belief, slot, anchor, movedM, Math.min(MAX_WANDER_S, nowS - memory.heardAtS));
            memory.heardAtS = nowS;
            heard = true;
            if (!track.leftOut) {
                memory.window.add(id, rangeM, sigmaM, tick.increment(), belief);
            }
            if (arbiter.needsPlace()) {
                memory.scatter.add(track.roughnessM(rangeM) / sigmaM);
                return Outcome.AMBIGUOUS;
            }
            if (!belief.level().isEmpty() && !level.equals(belief.level())) {
                return Outcome.OFF_MAP;
            }
            if (memory.epochs.wants(id, rangeM, nowS, travelM)) {
                memory.epochs.add(
                        id,
                        rangeM,
                        sigmaM,
                        belief.positionM().plus(belief.bodyToSite().times(tag.positionM())));
            }
            Outcome outcome = correct(slot, anchor, rangeM, sigmaM, movedM);
            double lastingSigmaM = model.lastingSigmaM(belief.filter(), anchor);
            if (outcome == Outcome.FUSED && lastingSigmaM > 0) {
                belief.setMapSigmaM(lastingSigmaM);
            }
            if (belief.level().isEmpty() && memory.vote(nowS).fits() > 2 && track.fit == AnchorTrack.Fit.FITS) {
                belief.setLevel(level);
            }
            return outcome;
        }

        private void reportUnknown(int id) {
            if (!memory.reportedUnknown) {
                memory.reportedUnknown = true;
                robot.event(
                        tick.timeUs(),
                        Event.Type.PROFILE_MISMATCH,
                        maps.isEmpty()
                                ? "ranges need the anchors' places in ranging.anchors; ranges survey finds them"
                                : "ranges to anchor " + id
                                        + " are not used, nor those to any other that ranging.anchors does not list");
            }
        }

        private int slotOf(RangeAnchor anchor) {
            int slot = memory.slotFor(anchor.id(), nowS);
            if (slot == memory.tracks.size()) {
                memory.tracks.add(new AnchorTrack(anchor, nowS, travelM));
            } else if (slot < 0
                    || (memory.tracks.get(slot).id == anchor.id()
                            && memory.tracks.get(slot).mappedM.equals(anchor.positionM()))) {
                return slot;
            } else {
                memory.tracks.set(slot, new AnchorTrack(anchor, nowS, travelM));
            }
            model.assign(belief.filter(), slot, anchor);
            return slot;
        }

        private Outcome correct(int slot, RangeAnchor anchor, double rangeM, double sigmaM, double movedM) {
            Ekf filter = belief.filter();
            AnchorTrack track = memory.tracks.get(slot);
            if (filter.hasListener()) {
                model.report(filter, model.measure(belief, slot, anchor, rangeM, sigmaM), track.wallShare(tag));
            }
            Measurement range = model.measure(belief, slot, anchor, rangeM, memory.scatter.inflation() * sigmaM);
            filter.nis(range);
            InnovationCheck check = filter.lastCheck(gate);
            // What a wall adds differs from one range to the next, and is not the tag's noise.
            memory.scatter.add(
                    track.roughnessM(track.wallProbability > 0.5 ? Double.NaN : check.innovation()) / sigmaM);
            track.fit = AnchorTrack.Fit.UNTRIED;
            AnchorVote others = memory.vote(nowS);
            boolean held = arbiter.isHeldAgainst(SOURCE);

            track.note(check);
            if ((held || others.convicts())
                    && track.judge(movedM, held && others.isUnanimous() && !tick.increment().parked)) {
                name(Text.format(
                        track.innovationM < 0
                                ? "anchor %d has moved, and is left out: its ranges are %.2f m too short"
                                : "anchor %d has moved or is walled in, and is left out: its ranges are %.2f m too long",
                        track.id,
                        Math.abs(track.innovationM)));
                model.assign(filter, slot, anchor);
            }
            if (track.leftOut) {
                return Outcome.GATED;
            }
            // A long range among good ones is no fault of the tag's.
            checks.add(
                    (held || others.agrees()) && track.fit == AnchorTrack.Fit.LONG
                            ? new InnovationCheck(check.innovation(), check.variance(), 1, 0)
                            : check);
            if (track.fit == AnchorTrack.Fit.SHORT || (!held && others.rulesOut())) {
                return Outcome.GATED;
            }
            track.wallProbability = model.fuse(filter, range, check, track);
            return check.passed() ? Outcome.FUSED : Outcome.GATED;
        }

        private void name(String fault) {
            memory.flagsAnchor = true;
            arbiter.health().reportPart(SOURCE, Condition.DISAGREEING, fault, tick, robot);
        }

        private void checkAnchors() {
            AnchorMap map = maps.get(belief.level());
            String fault = map == null ? null : movedAnchors.check(memory, map, belief);
            if (fault != null) {
                name(fault);
            }
        }

        void finish() {
            checkAnchors();
            reportHealth();
            if (!heard) {
                return;
            }
            followBiasStep();
            AnchorVote vote = memory.vote(nowS);
            boolean agrees = !arbiter.needsPlace() && vote.agrees();
            if (agrees) {
                arbiter.agree(SOURCE);
                if (vote.fits() >= 2) {
                    arbiter.confirm(SOURCE);
                }
                if (vote.isClear()) {
                    memory.window.clear();
                    memory.searchedAtS = nowS;
                    return;
                }
            } else if (!checks.isEmpty() && vote.refuses()) {
                DoubleSummaryStatistics offM = memory.innovationsM(nowS);
                arbiter.refuse(
                        SOURCE, Math.max(offM.getMax(), -offM.getMin()), memory.scatter.inflation() * tag.sigmaM());
            }
            search(agrees);
        }

        /** A cover on the tag's antenna lengthens all ranges alike, which no move among the anchors does. */
        private void followBiasStep() {
            if (memory.vote(nowS).fits() > 0) {
                return;
            }
            DoubleSummaryStatistics offM = memory.innovationsM(nowS);
            if (offM.getCount() > 2 && offM.getMax() - offM.getMin() < Math.abs(offM.getAverage())) {
                model.widenBias(belief.filter(), offM.getAverage());
                memory.tracks.forEach(AnchorTrack::forgetPose);
                arbiter.health()
                        .flagFault(
                                SOURCE,
                                Condition.DISAGREEING,
                                Text.format("all its ranges have stepped by about %.1f m", offM.getAverage()),
                                FLAG_S);
            }
        }

        private void reportHealth() {
            if (!checks.isEmpty()) {
                // The arbiter counts one test for each instant.
                checks.sort(Comparator.comparingDouble(InnovationCheck::testRatio));
                InnovationCheck median = checks.get(checks.size() / 2);
                double fit = checks.stream().mapToDouble(InnovationCheck::fit).sum() / checks.size();
                arbiter.health()
                        .tried(
                                SOURCE,
                                new InnovationCheck(median.innovation(), median.variance(), median.testRatio(), fit));
            }
            if (memory.flagsAnchor
                    && memory.tracks.stream()
                            .noneMatch(track -> track.leftOut && nowS - track.heardAtS < NAMED_FOR_S)) {
                memory.flagsAnchor = false;
                arbiter.health().clear(SOURCE);
            }
            if (memory.scatter.isFarOverStated() && !memory.flagsAnchor) {
                arbiter.health()
                        .flagFault(
                                SOURCE,
                                Condition.OVERCONFIDENT,
                                "its ranges scatter by far more than ranging.sigma_m or range_sigma_m",
                                FLAG_S);
            }
        }

        private void search(boolean agrees) {
            boolean eager = !belief.placed() && memory.window.size() <= EAGER_RANGES && tick.increment().dtS > 0.05;
            boolean followsOffer = memory.offered;
            memory.offered = false;
            if (memory.window.size() == 0
                    || (!followsOffer
                            && memory.searchedAtS > 0
                            && nowS - memory.searchedAtS < (agrees ? SECOND_OPINION_EVERY_S : SEARCH_EVERY_S)
                            && !eager)) {
                return;
            }
            memory.searchedAtS = nowS;
            RangeRelocalizer.Found found =
                    relocalizer.search(memory.window, memory.scatter.inflation(), agrees, tick.increment(), belief);
            if (found == null) {
                return;
            }
            if (!arbiter.offer(found.place())) {
                memory.offered = !followsOffer;
            } else if (belief.placed()) {
                model.restart(belief.filter(), found.scale(), found.biasM());
                memory.window.clear();
            }
        }
    }
}
