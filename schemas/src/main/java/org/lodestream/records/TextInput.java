package org.lodestream.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes the text of every file that a user hands in, as lines of bounded length that each end in a line feed. */
public final class TextInput extends Reader {
    public static final int MAX_LINE_CHARS = 1 << 20;

    /** Stands for bytes that could not be decoded. */
    public static final char UNKNOWN = 0xFFFD;

    private static final Charset WESTERN = Charset.forName("windows-1252");

    /** Western words have few accents in a row, so a longer run of bytes that are not UTF-8 is some other script. */
    private static final int MAX_WESTERN_RUN = 2;

    private static final int HEAD_ROWS = 100;
    private static final int MAX_HEAD_LINES = 5000;

    private final InputStream in;
    private final CharsetDecoder decoder;
    private final boolean mayGuess;
    private final ByteBuffer bytes = ByteBuffer.allocate(8192).flip();
    private final CharBuffer chars = CharBuffer.allocate(8192).flip();
    private final Deque<String> ahead = new ArrayDeque<>();
    private CharBuffer serving = CharBuffer.allocate(0);
    private long linesDecoded;
    private long firstGuessLine;
    private int guessRun;
    private boolean afterReturn;
    private boolean ended;
    private boolean cutShort;

    /** A byte-order mark or a zero byte overrules the stated encoding. With none stated, what is not UTF-8 is Windows-1252. */
    public TextInput(BufferedInputStream in, @Nullable Charset stated) throws IOException {
        in.mark(4);
        byte[] start = in.readNBytes(4);
        in.reset();
        Charset marked = markedCharset(HexFormat.of().formatHex(start));
        this.in = in;
        decoder = (marked != null ? marked : stated != null ? stated : UTF_8).newDecoder();
        mayGuess = marked == null && stated == null;
    }

    private static @Nullable Charset markedCharset(String hex) {
        String name = hex.equals("fffe0000")
                ? "UTF-32LE"
                : hex.equals("0000feff")
                        ? "UTF-32BE"
                        : hex.matches("(fffe|(?!00)..00).*")
                                ? "UTF-16LE"
                                : hex.matches("(feff|00(?!00)..).*")
                                        ? "UTF-16BE"
                                        : hex.startsWith("efbbbf") ? "UTF-8" : null;
        return name == null ? null : Charset.forName(name);
    }

    /** The whole of a small file. */
    public static String readAll(Path file, int maxChars, String kind) {
        try (BufferedInputStream in = ByteInput.FILES.open(file)) {
            TextInput input = new TextInput(in, null);
            StringBuilder text = new StringBuilder();
            for (String line = input.readLine(); line != null; line = input.readLine()) {
                if (text.append(line).append('\n').length() > maxChars) {
                    throw new IOException(Text.format("it has over %,d characters, too many for %s", maxChars, kind));
                }
            }
            input.requireWhole();
            return text.toString().replace('\u00a0', ' ');
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }

    /** The first lines, by which a format is told. They are still to be read. */
    public List<String> head() throws IOException {
        return readAhead(HEAD_ROWS);
    }

    /** The same, with as many lines as a banner may have. */
    public List<String> longHead() throws IOException {
        return readAhead(MAX_HEAD_LINES);
    }

    private List<String> readAhead(int maxRows) throws IOException {
        long size = 0;
        for (int rows = ahead.size(); rows < maxRows && ahead.size() < MAX_HEAD_LINES && size < MAX_LINE_CHARS; ) {
            String line = decodeLine();
            if (line == null) {
                break;
            }
            ahead.add(line);
            size += line.length();
            rows += line.isBlank() || line.startsWith("#") ? 0 : 1;
        }
        return List.copyOf(ahead);
    }

    /** Null at the end. */
    public @Nullable String readLine() throws IOException {
        return ahead.isEmpty() ? decodeLine() : ahead.remove();
    }

    /** Makes this the next line. */
    public void unread(String line) {
        ahead.addFirst(line);
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (!serving.hasRemaining()) {
            String line = readLine();
            if (line == null) {
                return -1;
            }
            serving = CharBuffer.wrap((line + '\n').toCharArray());
        }
        int count = Math.min(length, serving.remaining());
        serving.get(into, offset, count);
        return count;
    }

    /** Throws if the packed stream ended early. */
    public void requireWhole() throws IOException {
        if (cutShort) {
            throw new IOException("it is cut short after line " + linesDecoded);
        }
    }

    /** What the user should know of the text so far. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (firstGuessLine > 0) {
            notes.add("line " + firstGuessLine + " is not UTF-8, so such text is read as Windows-1252");
        }
        if (cutShort) {
            notes.add("it is cut short; the " + linesDecoded + " whole lines are read");
        }
        return notes;
    }

    private @Nullable String decodeLine() throws IOException {
        StringBuilder line = new StringBuilder(128);
        while (chars.hasRemaining() || fill()) {
            char c = chars.get();
            boolean restOfBreak = afterReturn && c == '\n';
            afterReturn = c == '\r';
            if (restOfBreak || (c == 0xFEFF && line.isEmpty())) {
                continue;
            }
            if (c == '\n' || c == '\r') {
                linesDecoded++;
                return line.toString();
            }
            if (line.append(c).length() > MAX_LINE_CHARS) {
                throw new IOException(
                        Text.format("line %d is over the limit of %,d characters", linesDecoded + 1, MAX_LINE_CHARS));
            }
        }
        // Where a packed stream breaks off, the last line may end in the middle of a number.
        return line.isEmpty() || cutShort ? null : line.toString();
    }

    private boolean fill() throws IOException {
        chars.clear();
        while (true) {
            CoderResult result = decoder.decode(bytes, chars, ended);
            if (chars.position() > 0) {
                guessRun = 0;
            } else if (result.isError()) {
                chars.put(guess(result.length()));
            }
            if (chars.position() > 0 || ended) {
                return chars.flip().hasRemaining();
            }
            readBytes();
        }
    }

    private char guess(int length) {
        byte[] bad = new byte[mayGuess ? 1 : length];
        bytes.get(bad);
        if (!mayGuess) {
            return UNKNOWN;
        }
        firstGuessLine = firstGuessLine > 0 ? firstGuessLine : linesDecoded + 1;
        return ++guessRun > MAX_WESTERN_RUN ? UNKNOWN : new String(bad, WESTERN).charAt(0);
    }

    private void readBytes() throws IOException {
        bytes.compact();
        int count = -1;
        try {
            // The first byte comes alone, since a buffered stream that fails halfway loses what it had gathered.
            int first = in.read();
            if (first >= 0) {
                bytes.put((byte) first);
                count = in.read(
                        bytes.array(), bytes.position(), Math.min(bytes.remaining(), Math.max(0, in.available() - 1)));
            }
        } catch (EOFException e) {
            cutShort = true;
        }
        ended = count < 0;
        bytes.position(bytes.position() + Math.max(0, count)).flip();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
