package org.lodestream.magneticmap;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How fine a map is to be built.
 *
 * @param spacingM by default a fifth of the length scale
 * @param lengthScaleM by default chosen by cross-validation
 */
public record Resolution(
        @Nullable Double spacingM, @Nullable Double lengthScaleM) implements Serializable {}
