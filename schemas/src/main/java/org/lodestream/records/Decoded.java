package org.lodestream.records;

import java.util.List;
import java.util.function.Consumer;

/** Receives what a reader finds in a record or a file. */
public interface Decoded {
    void batch(Batch batch);

    void rejection(Rejection rejection);

    /** A robot has sent values under names that are not known.  */
    default void unknownNames(String robotId, List<String> names) {}

    static Decoded of(Consumer<Batch> batches, Consumer<Rejection> rejections) {
        return new Decoded() {
            @Override
            public void batch(Batch batch) {
                batches.accept(batch);
            }

            @Override
            public void rejection(Rejection rejection) {
                rejections.accept(rejection);
            }
        };
    }
}
