package org.lodestream.replay;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.lodestream.avro.AvroPoses;
import org.lodestream.records.Event;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;

/** What a replay's job tells the program that started it. It travels as bytes: the kind, and then its content. */
enum ProgressMessage {
    POSE,
    EVENT,
    REJECTION,
    ROBOT,
    RECORDS,
    NOTE;

    private interface Content {
        void writeTo(DataOutputStream out) throws IOException;
    }

    static byte[] of(Pose pose) {
        return POSE.with(out -> out.write(AvroPoses.encode(pose, FormatVersion.CURRENT)));
    }

    static byte[] of(Event event) {
        return EVENT.with(out -> {
            out.writeUTF(event.robotId());
            out.writeLong(event.timeUs());
            out.writeUTF(event.type().name());
            out.writeUTF(event.detail());
        });
    }

    /** Without the record's bytes. */
    static byte[] of(Rejection rejection) {
        return REJECTION.with(out -> {
            out.writeUTF(rejection.reason().name());
            out.writeUTF(rejection.detail());
            out.writeUTF(rejection.topic());
            out.writeInt(rejection.partition());
            out.writeLong(rejection.offset());
        });
    }

    byte[] with(String text) {
        return with(out -> out.writeUTF(text));
    }

    byte[] with(long number) {
        return with(out -> out.writeLong(number));
    }

    private byte[] with(Content content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(400);
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeUTF(name());
            content.writeTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static void deliver(byte[] word, Replay.Observer out, Tenths progress) throws IOException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(word));
        switch (valueOf(in.readUTF())) {
            case POSE -> out.pose(AvroPoses.decode(in.readAllBytes()));
            case EVENT ->
                out.event(new Event(in.readUTF(), in.readLong(), Event.Type.valueOf(in.readUTF()), in.readUTF()));
            case REJECTION ->
                out.rejection(new Rejection(
                        null,
                        Rejection.Reason.valueOf(in.readUTF()),
                        in.readUTF(),
                        in.readUTF(),
                        in.readInt(),
                        in.readLong(),
                        null,
                        0));
            case ROBOT -> out.sawRobot(in.readUTF());
            case RECORDS -> progress.add(in.readLong());
            case NOTE -> out.note(in.readUTF());
        }
    }
}
