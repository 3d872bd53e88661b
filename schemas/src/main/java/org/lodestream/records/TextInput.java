package org.lodestream.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Decodes the text of every file that a user hands in. */
public final class TextInput {
    private static final int HEAD_CHARS = 1 << 16;

    private TextInput() {}

    /** Reads UTF-8, or UTF-16 where a byte-order mark or a zero byte shows it. Other bytes become U+FFFD. */
    public static BufferedReader open(InputStream bytes) throws IOException {
        InputStream in = new BufferedInputStream(bytes);
        in.mark(2);
        int first = in.read();
        int second = in.read();
        in.reset();
        Charset charset = UTF_8;
        if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0)) {
            charset = StandardCharsets.UTF_16LE;
        } else if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0)) {
            charset = StandardCharsets.UTF_16BE;
        }
        BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset));
        reader.mark(1);
        if (reader.read() != 0xFEFF) {
            reader.reset();
        }
        return reader;
    }

    /** The first lines, by which a format is told. The reader stays before them. */
    public static List<String> head(BufferedReader reader) throws IOException {
        reader.mark(HEAD_CHARS);
        StringBuilder start = new StringBuilder();
        for (int c = 0; start.length() < HEAD_CHARS - 1 && (c = reader.read()) >= 0; ) {
            start.append((char) c);
        }
        reader.reset();
        return start.toString().lines().toList();
    }
}
