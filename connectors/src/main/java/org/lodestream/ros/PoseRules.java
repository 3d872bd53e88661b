package org.lodestream.ros;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Transform;
import org.lodestream.layout.RosSettings;
import org.lodestream.records.Text;

/**
 * A pose is a fix only when it is the robot's own, in the site's frame. The message says the second and not the first, so that is
 * judged from the topic's name and from how the pose moves.
 *
 * @param motion the robot's odometry, if it has any
 */
record PoseRules(
        RosSettings settings, Frames frames, @Nullable Topic motion, List<Topic> all) {
    /** Why the topic is no fix, or null if it is one. A trajectory may be in any frame that is fixed to the ground. */
    @Nullable
    String objection(Topic topic, boolean named, boolean asTrajectory) {
        String frame = topic.frame;
        boolean inSite = isSite(frame) || (!Names.isOdomFrame(frame) && frames.fixedIn(this::isSite, frame) != null);
        if (!inSite && !frame.isEmpty() && (frames.onBody(frame) != null || Names.isRobotFrame(frame))) {
            return "its frame " + Text.quote(frame) + " rides on the robot, so it is the pose of something seen";
        }
        boolean trusted = settings.siteFrame() == null
                && !Names.isOdomFrame(frame)
                && (named || (frame.isEmpty() && Names.isStartPose(topic.name())));
        if (!inSite && !trusted && !asTrajectory) {
            return "its frame " + Text.quote(frame) + " is not the site's; ros.site_frame names that";
        }
        if (named) {
            return null;
        }
        if (Names.isOfSomethingElse(topic.name())) {
            return "its name says that it is not the robot's own pose; name it in ros.topics if it is";
        }
        if (all.stream().anyMatch(other -> areBodiesOfOneTracker(topic, other))) {
            return "it is one of several tracked bodies; name the robot's in ros.topics or ros.trajectory";
        }
        if (Names.isTruth(topic.name()) && topic.name().contains("truth") && !asTrajectory) {
            return "it seems to be the truth; name it in ros.trajectory or ros.topics";
        }
        boolean leftBehind = motion != null
                && topic.filled >= 10
                && topic.spanS() > motion.spanS() / 2
                && motion.travel.reachM() > 1
                && topic.travel.reachM() < motion.travel.reachM() / 5;
        return leftBehind
                ? "it stands still while the robot drives; name it in ros.topics if it is the robot's pose"
                : null;
    }

    /** The pose of the topic's frame in the site's. */
    Transform inSite(Topic topic) {
        return isSite(topic.frame)
                ? Transform.IDENTITY
                : Objects.requireNonNullElse(frames.fixedIn(this::isSite, topic.frame), Transform.IDENTITY);
    }

    private boolean isSite(String frame) {
        String stated = settings.siteFrame();
        return stated == null ? Names.isSiteFrame(frame) : Fields.plain(stated).equals(frame);
    }

    /** Such as /tracker/robot/pose and /tracker/chair/pose. */
    private static boolean areBodiesOfOneTracker(Topic one, Topic other) {
        String[] a = Fields.plain(one.name()).split("/", -1);
        String[] b = Fields.plain(other.name()).split("/", -1);
        return other.kind() == Kind.POSE
                && a.length > 2
                && a.length == b.length
                && a[0].equals(b[0])
                && !a[a.length - 2].equals(b[b.length - 2])
                && a[a.length - 1].equals(b[b.length - 1]);
    }
}
