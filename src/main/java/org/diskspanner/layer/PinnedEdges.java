package org.diskspanner.layer;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.Update.Step;
import org.jspecify.annotations.Nullable;

/**
 * The disks and spanner edges of one commit, for a search that lets later commits through. While it is open, a commit
 * first saves in it what it is about to change, once for each disk. A look-up takes the read lock for that one disk.
 *
 * <p>For one thread, outside {@link LayerState#read}. It must be closed, or it grows to a copy of the layer.
 */
public final class PinnedEdges implements AutoCloseable {
    private final CommittedDisks live;
    private final Consumer<Runnable> underReadLock;

    /** Written under the write lock, and read under the read lock. A node that was no disk maps to null. */
    private final LongObjectHashMap<@Nullable Disk> oldById = new LongObjectHashMap<>();

    private final IntObjectHashMap<Disk> oldBySlot = new IntObjectHashMap<>();
    private final IntObjectHashMap<IntArrayList> oldAdjacent = new IntObjectHashMap<>();
    private boolean closed;

    PinnedEdges(CommittedDisks live, Consumer<Runnable> underReadLock) {
        this.live = live;
        this.underReadLock = underReadLock;
    }

    /** Comes before the commit changes anything. */
    void save(List<Step> steps, EdgeChanges edges) {
        for (Step step : steps) {
            Disk before = step.before();
            Disk either = before == null ? step.after() : before;
            if (either != null && !oldById.containsKey(either.id())) {
                oldById.put(either.id(), before);
                if (before != null) {
                    oldBySlot.put(before.slot(), before);
                    saveAdjacent(before.slot());
                }
            }
        }
        EdgeChanges.PairVisitor saveEnds = (a, b) -> {
            saveAdjacent(a);
            saveAdjacent(b);
        };
        edges.forEach(1, saveEnds);
        edges.forEach(-1, saveEnds);
    }

    private void saveAdjacent(int slot) {
        if (live.isTaken(slot) && !oldAdjacent.containsKey(slot)) {
            IntArrayList slots = new IntArrayList(8);
            live.keeper().forEachAdjacent(slot, slots::add);
            oldAdjacent.put(slot, slots);
        }
    }

    /** The disk that a node was, or null if it was none. */
    public @Nullable Disk disk(long id) {
        @Nullable Disk[] found = new Disk[1];
        read(() -> found[0] = oldById.containsKey(id) ? oldById.get(id) : live.disk(id));
        return found[0];
    }

    /** Visits, with no lock held, the disks that shared an edge with one of the pinned commit's. */
    public void forEachAdjacent(Disk disk, Consumer<Disk> visitor) {
        List<Disk> adjacent = new ArrayList<>(16);
        read(() -> {
            IntArrayList saved = oldAdjacent.get(disk.slot());
            if (saved == null) {
                live.keeper().forEachAdjacent(disk.slot(), slot -> adjacent.add(inSlot(slot)));
            } else {
                for (int i = 0; i < saved.size(); i++) {
                    adjacent.add(inSlot(saved.get(i)));
                }
            }
        });
        adjacent.forEach(visitor);
    }

    private Disk inSlot(int slot) {
        Disk old = oldBySlot.get(slot);
        return old == null ? live.inSlot(slot) : old;
    }

    private void read(Runnable step) {
        if (closed) {
            throw new IllegalStateException("These edges are no longer pinned");
        }
        underReadLock.accept(step);
    }

    /** Needs no lock. */
    @Override
    public void close() {
        closed = true;
        live.unpin(this);
    }
}
