package org.diskspanner.layer.construction;

import com.carrotsearch.hppc.LongIntHashMap;
import com.carrotsearch.hppc.cursors.LongIntCursor;
import org.diskspanner.geometry.Disk;

/** The net change of a spanner's edges, as pairs of slots. An edge that is removed and added again cancels out. */
public final class EdgeChanges {
    public interface PairVisitor {
        void visit(int a, int b);
    }

    /** 1 for an added pair, -1 for a removed one. */
    private final LongIntHashMap signs = new LongIntHashMap(32);

    private long cancelled;

    /** Counts an edge that was added (1) or removed (-1). */
    void count(Disk a, Disk b, int sign) {
        long pair = a.slotPair(b);
        if (signs.addTo(pair, sign) == 0) {
            signs.remove(pair);
            cancelled++;
        }
    }

    int size() {
        return signs.size();
    }

    /** How often a pair was removed and added again, as when an end moves a little, or the reverse. */
    long cancelled() {
        return cancelled;
    }

    /** Visits the slots of the pairs that were added (1), or of those that were removed (-1). */
    public void forEach(int sign, PairVisitor visitor) {
        for (LongIntCursor entry : signs) {
            if (entry.value == sign) {
                visitor.visit((int) (entry.key >> 32), (int) entry.key);
            }
        }
    }
}
