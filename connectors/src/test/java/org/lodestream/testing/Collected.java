package org.lodestream.testing;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.records.Batch;
import org.lodestream.records.Decoded;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;

/** Keeps what a reader finds. */
public final class Collected implements Decoded {
    public final List<Batch> batches = new ArrayList<>();
    public final List<Rejection> rejections = new ArrayList<>();

    public List<Row> rows() {
        return batches.stream().flatMap(batch -> batch.rows().stream()).toList();
    }

    @Override
    public void batch(Batch batch) {
        batches.add(batch);
    }

    @Override
    public void rejection(Rejection rejection) {
        rejections.add(rejection);
    }
}
