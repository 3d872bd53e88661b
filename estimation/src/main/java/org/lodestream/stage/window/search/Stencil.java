package org.lodestream.stage.window.search;

import java.util.Arrays;

/** For one heading, each point's cell relative to the candidate's node, and its four bilinear weights. */
final class Stencil {
    final TurnedQuery turned;
    final int[] column;
    final int[] row;
    final double[] weights;

    /** 1 / (surveyed points + bias weight), by the number of surveyed points. */
    final double[] biasShare;

    Stencil(QueryPath query, int heading, double spacingM) {
        int count = query.points().size();
        turned = new TurnedQuery(query, heading);
        column = new int[count];
        row = new int[count];
        weights = new double[4 * count];
        biasShare = new double[count + 1];
        Arrays.setAll(biasShare, n -> 1 / (n + query.biasWeight()));
        for (int i = 0; i < count; i++) {
            column[i] = (int) Math.floor(turned.xM[i] / spacingM);
            row[i] = (int) Math.floor(turned.yM[i] / spacingM);
            double u = turned.xM[i] / spacingM - column[i];
            double v = turned.yM[i] / spacingM - row[i];
            weights[4 * i] = (1 - u) * (1 - v);
            weights[4 * i + 1] = u * (1 - v);
            weights[4 * i + 2] = (1 - u) * v;
            weights[4 * i + 3] = u * v;
        }
    }

    int points() {
        return column.length;
    }
}
