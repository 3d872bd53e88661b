package org.lodestream.site;

import java.io.Serializable;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Estimate;
import org.lodestream.records.Estimates;

/**
 * Ties the site frame to WGS84. A point's x and y are its geodesic distance from the origin along its bearing (the azimuthal equidistant projection), which has no seam anywhere. Its z is its height above the origin's.
 */
public record SiteFrame(double latDeg, double lonDeg, double altM) implements Serializable {
    static SiteFrame read(Section section) {
        return new SiteFrame(
                section.requiredNumber("lat_deg", -90, 90),
                section.requiredNumber("lon_deg", -360, 360),
                section.number("alt_m", 0, -1e4, 1e5));
    }

    public Vector3 toSiteM(double atLatDeg, double atLonDeg, double atAltM) {
        GeodesicData line = Geodesic.WGS84.Inverse(latDeg, lonDeg, atLatDeg, atLonDeg);
        double bearingRad = Math.toRadians(line.azi1);
        return new Vector3(line.s12 * Math.sin(bearingRad), line.s12 * Math.cos(bearingRad), atAltM - altM);
    }

    /** Adds a site position's latitude, longitude and height. */
    public void describe(Vector3 siteM, Estimates estimates) {
        GeodesicData line = Geodesic.WGS84.Direct(
                latDeg, lonDeg, Math.toDegrees(Math.atan2(siteM.x(), siteM.y())), Math.hypot(siteM.x(), siteM.y()));
        estimates.set(Estimate.LAT_DEG, line.lat2);
        estimates.set(Estimate.LON_DEG, line.lon2);
        estimates.set(Estimate.ALT_M, altM + siteM.z());
    }
}
