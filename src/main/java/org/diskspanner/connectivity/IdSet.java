package org.diskspanner.connectivity;

import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.cursors.IntCursor;
import java.util.function.IntConsumer;
import org.diskspanner.work.HeapSizes;

/** A set of component ids whose memory, and the time to list it, are proportional to its present size. */
public final class IdSet {
    private IntHashSet ids = new IntHashSet();

    public int size() {
        return ids.size();
    }

    public void add(int id) {
        ids.add(id);
    }

    /** Returns whether the id was in the set. */
    public boolean remove(int id) {
        boolean removed = ids.remove(id);
        if (ids.keys.length > 8L * ids.size() + 64) {
            ids = new IntHashSet(ids);
        }
        return removed;
    }

    public void forEach(IntConsumer visitor) {
        for (IntCursor id : ids) {
            visitor.accept(id.value);
        }
    }

    public long heapBytes() {
        return HeapSizes.instance(IntHashSet.class) + HeapSizes.array(ids.keys.length, Integer.BYTES);
    }
}
