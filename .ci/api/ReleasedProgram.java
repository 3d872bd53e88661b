import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.lodestream.api.Localizer;
import org.lodestream.records.Estimate;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.Status;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** A user's program. It is compiled against each release, and run on today's classes. */
public final class ReleasedProgram {
    private ReleasedProgram() {}

    public static void main(String[] arguments) {
        Site site = SiteFile.read(Path.of(arguments[0]));
        List<Pose> poses = new ArrayList<>();
        Localizer localizer = new Localizer(site, poses::add);
        localizer.accept(
                "amr-01",
                Row.untimed()
                        .set("fix_x_m", 12)
                        .set("fix_y_m", 4)
                        .set("fix_yaw_rad", 0)
                        .build());
        for (long timeUs = 0; timeUs <= 1_000_000; timeUs += 100_000) {
            localizer.accept(
                    "amr-01",
                    Row.at(timeUs).set("speed_mps", 0.5).set("gyro_z_radps", 0).build());
        }
        localizer.finish();

        Pose last = poses.get(poses.size() - 1);
        if (poses.size() != 11
                || Math.abs(last.xM() - 12.5) > 1e-9
                || last.status() != Status.TRACKING
                || Math.abs(last.estimates().get(Estimate.ODOM_X_M) - 0.5) > 1e-9) {
            throw new AssertionError(poses.size() + " poses, the last " + last);
        }
        System.out.println("A program that was compiled against the release runs unchanged");
    }
}
