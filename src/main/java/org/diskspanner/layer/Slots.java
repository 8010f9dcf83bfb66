package org.diskspanner.layer;

import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.IntStack;
import com.carrotsearch.hppc.LongObjectHashMap;
import com.carrotsearch.hppc.cursors.LongObjectCursor;
import java.util.function.IntFunction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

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

    /** Finds a slot's disk among some disks that are listed by node, or else among the rest. */
    public static IntFunction<Disk> lookUp(LongObjectHashMap<@Nullable Disk> some, IntFunction<Disk> rest) {
        IntObjectHashMap<Disk> bySlot = new IntObjectHashMap<>();
        for (LongObjectCursor<@Nullable Disk> entry : some) {
            if (entry.value != null) {
                bySlot.put(entry.value.slot(), entry.value);
            }
        }
        return slot -> bySlot.containsKey(slot) ? bySlot.get(slot) : rest.apply(slot);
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
