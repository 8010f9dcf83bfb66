package org.diskspanner.layer;

import com.carrotsearch.hppc.IntStack;
import org.diskspanner.work.HeapSizes;

/**
 * Hands out slots: small numbers, one for each disk, by which structures keep their data in arrays. A slot that is
 * released is given out again, so the numbers stay dense.
 */
public final class Slots {
    private final IntStack free = new IntStack();
    private int next;

    /** Slots below {@code taken} are in use. */
    public Slots(int taken) {
        this.next = taken;
    }

    int allocate() {
        return free.isEmpty() ? next++ : free.pop();
    }

    void release(int slot) {
        free.push(slot);
    }

    /** All slots in use are below this. */
    public int limit() {
        return next;
    }

    public long heapBytes() {
        return HeapSizes.array(free.buffer.length, Integer.BYTES);
    }
}
