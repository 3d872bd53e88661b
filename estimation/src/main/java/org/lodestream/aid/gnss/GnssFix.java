package org.lodestream.aid.gnss;

import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Sample;
import org.lodestream.site.SiteFrame;

/** A satellite fix in the site frame, with a usable sigma. The height means nothing unless {@code hasHeight}. The scatter is the part of the sigma that has been measured to be new in every fix. */
public record GnssFix(Vector3 antennaM, boolean hasHeight, double sigmaM, double scatterM) {
    private static final double UNKNOWN_BELOW_M = 0.001;

    private static final double MAX_SIGMA_M = 500;

    /** Null for a fix that says nothing. Receivers report a sigma of zero for "unknown", and 0° N 0° E for "no fix". */
    public static @Nullable GnssFix of(Sample sample, Gnss settings, SiteFrame frame) {
        double sigmaM = sample.value("gnss_sigma_m") >= UNKNOWN_BELOW_M
                ? Math.max(settings.minSigmaM(), sample.value("gnss_sigma_m"))
                : settings.sigmaM();
        Vector3 antennaM = frame.toSiteM(sample.value("lat_deg"), sample.value("lon_deg"), sample.value("alt_m"));
        boolean nullIsland = sample.value("lat_deg") == 0
                && sample.value("lon_deg") == 0
                && Math.hypot(antennaM.x(), antennaM.y()) > 1e5;
        return sigmaM > MAX_SIGMA_M || sample.valueOr("gnss_fix", 1) <= 0 || nullIsland
                ? null
                : new GnssFix(antennaM, sample.has("alt_m") && settings.useHeight(), sigmaM, 0);
    }
}
