package org.lodestream.records;

/** Receives what a reader finds in a record or a file. */
public interface Decoded {
    void batch(Batch batch);

    void rejection(Rejection rejection);
}
