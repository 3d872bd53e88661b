package org.lodestream.stage.window.search;

import org.lodestream.geometry.Vector3;

/** A query at one heading, as flat arrays by point: offsets in the site frame, the body's direction, the readings. */
final class TurnedQuery {
    final double[] xM;
    final double[] yM;
    final double[] cos;
    final double[] sin;
    final double[] readXUt;
    final double[] readYUt;
    final double[] readZUt;

    TurnedQuery(QueryPath query, int heading) {
        int count = query.points().size();
        xM = new double[count];
        yM = new double[count];
        cos = new double[count];
        sin = new double[count];
        readXUt = new double[count];
        readYUt = new double[count];
        readZUt = new double[count];
        double turnRad = QueryPath.headingRad(heading);
        for (int i = 0; i < count; i++) {
            QueryPath.Point point = query.points().get(i);
            Vector3 offsetM = new Vector3(point.xM(), point.yM(), 0).yawed(turnRad);
            xM[i] = offsetM.x();
            yM[i] = offsetM.y();
            cos[i] = Math.cos(turnRad + point.yawRad());
            sin[i] = Math.sin(turnRad + point.yawRad());
            readXUt[i] = point.bodyUt().x();
            readYUt[i] = point.bodyUt().y();
            readZUt[i] = point.bodyUt().z();
        }
    }
}
