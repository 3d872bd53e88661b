package org.lodestream.magneticmap;

import java.awt.Color;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.lodestream.geometry.Vector3;

/** Colours for a quantity of a map's nodes. The scale leaves out the highest and lowest hundredth. */
public record Shading(IntToDoubleFunction valueUt, double lowUt, double highUt) {
    /** Dark to light, so that it reads without colour vision too. */
    private static final Color[] RAMP = {
        new Color(0x1B1B4D), new Color(0x2A5F9E), new Color(0x2FA58C), new Color(0xA9D04B), new Color(0xFFEE70)
    };

    static Shading of(MagneticMap map, IntToDoubleFunction valueUt) {
        double[] sorted = IntStream.range(0, map.grid().nodes())
                .filter(map::surveyed)
                .mapToDouble(valueUt)
                .sorted()
                .toArray();
        return sorted.length == 0
                ? new Shading(valueUt, 0, 0)
                : new Shading(valueUt, sorted[sorted.length / 100], sorted[sorted.length - 1 - sorted.length / 100]);
    }

    public static Shading ofStrength(MagneticMap map) {
        return of(map, node -> new Vector3(map.valueUt(node, 0), map.valueUt(node, 1), map.valueUt(node, 2)).norm());
    }

    public int rgbAt(int node) {
        return rgb((valueUt.applyAsDouble(node) - lowUt) / Math.max(1e-9, highUt - lowUt));
    }

    /** The share of the scale runs from 0 to 1. */
    public static int rgb(double share) {
        double position = Math.max(0, Math.min(1, share)) * (RAMP.length - 1);
        int index = Math.min((int) position, RAMP.length - 2);
        float[] rgb = RAMP[index].getRGBColorComponents(null);
        float[] next = RAMP[index + 1].getRGBColorComponents(null);
        for (int i = 0; i < 3; i++) {
            rgb[i] = Math.min(1, rgb[i] + (float) (position - index) * (next[i] - rgb[i]));
        }
        return new Color(rgb[0], rgb[1], rgb[2]).getRGB();
    }
}
