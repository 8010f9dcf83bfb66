package org.diskspanner.spanner.greedy;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * For each disk, the edges on which it relies to cover others, as a Bloom filter of 128 bits. A false alarm costs one
 * needless search. Threads may {@link #add} at once.
 */
final class Reliance {
    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

    /** Two words for each slot. An edge has one bit in each. */
    private long[] words = new long[0];

    /** The same for both orders of the ends. */
    static int key(int a, int b) {
        long mixed = ((long) Math.min(a, b) << 32 | Math.max(a, b)) * 0x9E3779B97F4A7C15L;
        return (int) ((mixed ^ mixed >>> 32) * 0xD6E8FEB86659FD93L >>> 52);
    }

    void resize(int slots) {
        words = Arrays.copyOf(words, 2 * slots);
    }

    void clear(int slot) {
        words[2 * slot] = 0;
        words[2 * slot + 1] = 0;
    }

    void add(int slot, int key) {
        set(2 * slot, 1L << key);
        set(2 * slot + 1, 1L << (key >> 6));
    }

    private void set(int word, long bit) {
        long seen = words[word];
        while ((seen & bit) == 0 && !WORDS.compareAndSet(words, word, seen, seen | bit)) {
            seen = (long) WORDS.getVolatile(words, word);
        }
    }

    boolean mayRely(int slot, int key) {
        return (words[2 * slot] >>> key & words[2 * slot + 1] >>> (key >> 6) & 1) != 0;
    }
}
