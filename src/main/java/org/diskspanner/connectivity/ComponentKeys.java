package org.diskspanner.connectivity;

import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.cursors.IntCursor;
import java.util.function.IntConsumer;
import org.diskspanner.work.HeapSizes;

/**
 * A set of {@link Components#componentOf keys of components} whose memory, and the time to list it, are proportional to
 * its present size.
 */
public final class ComponentKeys {
    private IntHashSet set = new IntHashSet();

    public int size() {
        return set.size();
    }

    public void add(int key) {
        set.add(key);
    }

    /** Returns whether the key was in the set. */
    public boolean remove(int key) {
        boolean removed = set.remove(key);
        if (set.keys.length > 8L * set.size() + 64) {
            set = new IntHashSet(set);
        }
        return removed;
    }

    public void forEach(IntConsumer visitor) {
        for (IntCursor key : set) {
            visitor.accept(key.value);
        }
    }

    public long heapBytes() {
        return HeapSizes.instance(IntHashSet.class) + HeapSizes.array(set.keys.length, Integer.BYTES);
    }
}
