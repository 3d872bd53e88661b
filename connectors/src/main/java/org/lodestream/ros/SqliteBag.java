package org.lodestream.ros;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** A ROS 2 bag in SQLite. It is opened so that nothing is written to it or beside it. */
final class SqliteBag implements Messages {
    static final String MAGIC = "SQLite format 3";

    private final Map<Long, Container.Channel> channels = new HashMap<>();
    private final List<String> notes = new ArrayList<>();
    private final Predicate<Container.Channel> wanted;
    private final Connection database;
    private final ResultSet rows;
    private final PreparedStatement data;
    private long number;
    private boolean ended;

    /** A log of changes beside the file is applied only if the file is a copy, since applying it writes. */
    SqliteBag(Path file, boolean isCopy, Predicate<Container.Channel> wanted) throws IOException {
        this.wanted = wanted;
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(!isCopy);
        try {
            database = config.createConnection("jdbc:sqlite:" + file.toUri() + (isCopy ? "" : "?immutable=1"));
        } catch (SQLException e) {
            throw new IOException(e.getMessage(), e);
        }
        try {
            // This lets a file that is cut short give the pages that it has.
            database.createStatement().execute("PRAGMA writable_schema = ON");
            readTopics();
            // The order of the rows is that of recording, and needs no sorting.
            rows = query("SELECT rowid, topic_id, timestamp, length(data) FROM messages ORDER BY rowid");
            data = database.prepareStatement("SELECT data FROM messages WHERE rowid = ?");
        } catch (SQLException | IOException e) {
            close();
            throw new IOException("it is an SQLite file, but no sound ROS 2 bag: " + e.getMessage(), e);
        }
    }

    private void readTopics() throws SQLException, IOException {
        // A view could run any query for any time.
        try (ResultSet tables = query(
                "SELECT count(*) FROM sqlite_master WHERE type = 'table' AND rootpage > 0 AND name IN ('topics', 'messages')")) {
            if (!tables.next() || tables.getInt(1) != 2) {
                throw new IOException("it has no tables called topics and messages");
            }
        }
        try (ResultSet topics = query(
                "SELECT id, substr(name, 1, 501), substr(type, 1, 501), substr(serialization_format, 1, 501) FROM topics")) {
            while (topics.next()) {
                Container.remember(
                        channels,
                        topics.getLong(1),
                        Container.Channel.of(
                                String.valueOf(topics.getString(2)),
                                String.valueOf(topics.getString(3)),
                                String.valueOf(topics.getString(4))));
            }
        }
    }

    /** Its statement is closed with the database. */
    private ResultSet query(String sql) throws SQLException {
        return database.createStatement().executeQuery(sql);
    }

    @Override
    public @Nullable Raw next() {
        try {
            while (!ended && rows.next()) {
                number++;
                Container.Channel channel = channels.get(rows.getLong(2));
                if (channel != null && wanted.test(channel)) {
                    return Messages.packed(
                            channel,
                            number,
                            rows.getLong(3),
                            rows.getLong(4) > Bytes.MAX_RECORD_BYTES ? new byte[0] : bytes(rows.getLong(1)));
                }
            }
        } catch (SQLException e) {
            notes.add("the recording is damaged or cut short (" + e.getMessage() + "); the " + number
                    + " messages before that are read");
        }
        ended = true;
        return null;
    }

    private byte[] bytes(long rowId) throws SQLException {
        data.setLong(1, rowId);
        try (ResultSet found = data.executeQuery()) {
            return Objects.requireNonNullElse(found.next() ? found.getBytes(1) : null, new byte[0]);
        }
    }

    @Override
    public Collection<Container.Channel> channels() {
        return channels.values();
    }

    @Override
    public List<String> notes() {
        return notes;
    }

    @Override
    public void close() throws IOException {
        try {
            database.close();
        } catch (SQLException e) {
            throw new IOException(e.getMessage(), e);
        }
    }
}
