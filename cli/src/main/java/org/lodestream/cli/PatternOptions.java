package org.lodestream.cli;

import org.lodestream.vision.MarkerDictionary;
import picocli.CommandLine.Option;

/** The options of the commands that print and detect markers. */
final class PatternOptions {
    @Option(
            names = "--dictionary",
            paramLabel = "NAME",
            description = "OpenCV's name for it, such as 4X4_50 or APRILTAG_36h11 (default: ${DEFAULT-VALUE}).")
    private String dictionary = "5X5_1000";

    @Option(
            names = "--side",
            required = true,
            paramLabel = "METRES",
            description = "The side of a marker's black square.")
    private double sideM;

    MarkerDictionary dictionary() {
        return MarkerDictionary.named(dictionary);
    }

    double sideM() {
        Action.require(sideM >= 0.005 && sideM <= 3, "--side is in metres, from 0.005 to 3");
        return sideM;
    }
}
