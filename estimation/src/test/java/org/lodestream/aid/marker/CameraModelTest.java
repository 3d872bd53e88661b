package org.lodestream.aid.marker;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lodestream.filter.Belief;
import org.lodestream.filter.BeliefState;
import org.lodestream.filter.Ekf;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.model.constantvelocity.ConstantVelocityModel;
import org.lodestream.model.inertial.InertialModel;
import org.lodestream.model.wheeled.PlanarModel;
import org.lodestream.model.wheeled.TerrainModel;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.testing.Heard;
import org.lodestream.testing.Jacobians;

class CameraModelTest {
    @ParameterizedTest
    @EnumSource(Profile.Model.class)
    void bothJacobiansMatchDifferences(Profile.Model kind) {
        Site site =
                Heard.site("profiles: {p: {camera: {position_m: [0.2, -0.1, 0.4], roll_pitch_yaw_deg: [5, 10, 20]}}}");
        Profile profile = site.profiles().get(0);
        Ekf filter = new Ekf(
                switch (kind) {
                    case PLANAR -> new PlanarModel(profile);
                    case TERRAIN -> new TerrainModel(profile);
                    case CONSTANT_VELOCITY -> new ConstantVelocityModel(0.7);
                    case INERTIAL -> new InertialModel(profile);
                });
        Belief belief = new Belief(new BeliefState(), filter);
        for (int i = 0; i < filter.size(); i++) {
            filter.setValue(i, 0.03 * i);
        }
        CameraModel model = new CameraModel(profile.settings(Camera.class));
        HeldMarker marker = new HeldMarkers().add(7, profile.settings(Camera.class), filter);
        Matrix3 markerToCamera = Matrix3.rotation(3, 0.3, -0.2);
        model.placeAsSeen(belief, marker, new Sighting(7, new Vector3(0.5, -0.4, 3), null));
        model.orientAsSeen(belief, marker, markerToCamera);

        Jacobians.check(
                filter, () -> model.position(belief, marker, new Sighting(7, new Vector3(0.6, -0.3, 3.2), null)));
        Jacobians.check(filter, () -> model.orientation(belief, marker, markerToCamera));
    }
}
