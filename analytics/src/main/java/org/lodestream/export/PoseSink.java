package org.lodestream.export;

import java.io.IOException;
import org.lodestream.records.Pose;

/** Somewhere that poses go. Files appear only once they are committed. */
public interface PoseSink extends java.io.Closeable {
    void write(Pose pose);

    void commit() throws IOException;
}
