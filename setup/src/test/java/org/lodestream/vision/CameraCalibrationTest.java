package org.lodestream.vision;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CameraCalibrationTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "%YAML:1.0\n---\nimage_width: 640\ncamera_matrix: !!opencv-matrix\n   rows: 3\n   dt: d\n   data: [ 9.5e+02, 0., 320., 0.,\n       900., 240., 0., 0., 1. ]\ndistortion_coefficients: !!opencv-matrix\n   data: [ -0.1, 0.2, 0.003, 0.004, 0.5 ]\n",
                "<opencv_storage><!-- fisheye: 1 --><fisheye_model>0</fisheye_model><image_width>640</image_width><cameraMatrix type_id=\"opencv-matrix\"><rows>3</rows><data>\n950. 0. 320. 0. 900. 240. 0. 0. 1.</data></cameraMatrix><distCoeffs><data>-0.1 0.2 0.003 0.004 0.5</data></distCoeffs></opencv_storage>",
                "{\"width\": 640, \"D\": [-0.1, 0.2, 0.003, 0.004, 0.5, 0, 0, 0], \"K\": [950, 0, 320, 0, 900, 240, 0, 0, 1]}",
                "header:\n  frame_id: c\nwidth: 640\nd:\n- -0.1\n- 0.2\n- 0.003\n- 0.004\n- 0.5\nk:\n- 950\n- 0\n- 320\n- 0\n- 900\n- 240\n- 0\n- 0\n- 1\n"
            })
    void everyKindOfCalibrationReadsAlike(String content) throws IOException {
        var camera = CameraCalibration.read(Files.writeString(folder.resolve("camera"), content));
        assertThat(new double[] {camera.width, camera.fx, camera.fy, camera.cx, camera.cy, camera.t1, camera.t2})
                .containsExactly(640, 950, 900, 320, 240, 0.003, 0.004);
        assertThat(camera.radial).containsExactly(-0.1, 0.2, 0.5);
    }
}
