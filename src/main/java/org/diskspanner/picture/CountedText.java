package org.diskspanner.picture;

import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.diskspanner.work.BadInputException;

/** Collects a document of unknown length, and reports the heap that it needs as it grows. */
public final class CountedText extends Writer {
    /** Small enough that the garbage collector treats a chunk as an ordinary object. */
    private static final int CHUNK_LENGTH = 1 << 16;

    /** A length that Java's strings and Bolt's can both hold, whatever the characters are. */
    private static final long MAX_LENGTH = 500_000_000;

    private static final char LAST_LATIN_1 = 0xff;

    private final LongConsumer reserve;
    private final List<String> chunks = new ArrayList<>();
    private final StringBuilder current = new StringBuilder();
    private long length;

    /** Java stores a string with one byte for each character if all are in Latin-1, and otherwise with two. */
    private int bytesPerCharacter = 1;

    /**
     * Creates an empty text.
     *
     * @param reserve is told after each chunk how many bytes the chunks and the finished string take together, and may
     *     throw to stop the writing
     */
    public CountedText(LongConsumer reserve) {
        this.reserve = reserve;
    }

    @Override
    public void write(int character) {
        current.append((char) character);
        endChunkIfFull();
    }

    @Override
    public void write(char[] characters, int offset, int count) {
        current.append(characters, offset, count);
        endChunkIfFull();
    }

    @Override
    public void write(String text, int offset, int count) {
        current.append(text, offset, offset + count);
        endChunkIfFull();
    }

    @Override
    public void write(String text) {
        current.append(text);
        endChunkIfFull();
    }

    private void endChunkIfFull() {
        if (current.length() < CHUNK_LENGTH) {
            return;
        }
        String chunk = current.toString();
        current.setLength(0);
        length += chunk.length();
        if (length > MAX_LENGTH) {
            throw new BadInputException("The result would have more than 500 million characters. Lower maxDisks, or ask"
                    + " for fewer properties.");
        }
        for (int i = 0; i < chunk.length() && bytesPerCharacter == 1; i++) {
            bytesPerCharacter = chunk.charAt(i) > LAST_LATIN_1 ? 2 : 1;
        }
        reserve.accept(2 * length * bytesPerCharacter);
        chunks.add(chunk);
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}

    @Override
    public String toString() {
        List<String> all = new ArrayList<>(chunks);
        all.add(current.toString());
        return String.join("", all);
    }
}
