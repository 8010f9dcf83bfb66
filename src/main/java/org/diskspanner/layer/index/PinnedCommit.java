package org.diskspanner.layer.index;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntObjectHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.construction.DynamicComponents;
import org.diskspanner.layer.construction.EdgeChanges;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of a layer as of one commit, for a long search that must not block later commits. It always has the disks.
 * It also has the spanner's edges if the layer keeps them in memory, which {@link #hasEdges} tells.
 *
 * <p>Nothing is copied when it is made. Instead, each later commit first saves here the old value of what it changes,
 * once for each disk. A look-up takes the read lock of {@link CommittedDisks} only while it reads one disk, and prefers
 * a saved value to the current one. Commits save under the write lock.
 *
 * <p>Only one thread may read it. That thread must not be inside a query of {@link DiskIndex}, which holds the read
 * lock and would block commits after all. Close it after use, or it grows to a copy of the layer.
 */
public final class PinnedCommit implements AutoCloseable {
    private final CommittedDisks committed;
    private final BeforeImages disks;
    private final DynamicComponents.@Nullable OverEdges edges;
    private final IntObjectHashMap<Disk> oldBySlot = new IntObjectHashMap<>();
    private final IntObjectHashMap<IntArrayList> oldAdjacent = new IntObjectHashMap<>();
    private boolean closed;

    /**
     * Pins the earlier commit that {@code past} preserves, without its edges, or the latest commit if that is null. The
     * caller holds the read lock of {@code committed}.
     */
    PinnedCommit(CommittedDisks committed, @Nullable BeforeImages past) {
        this.committed = committed;
        this.disks = committed.keepBeforeImages(past);
        this.edges =
                past == null && committed.dynamicComponents() instanceof DynamicComponents.OverEdges kept ? kept : null;
        committed.register(this);
    }

    /**
     * Saves the disks and the edges that a commit is about to change. If the commit updates other {@code components}
     * than the pinned ones, the layer has replaced those for good, so their edges stay as they are and need no saving.
     */
    void save(List<DiskChange> steps, @Nullable DynamicComponents components, EdgeChanges changes) {
        for (DiskChange step : steps) {
            Disk before = step.before();
            if (edges != null && before != null && !disks.hasChanged(before.id())) {
                oldBySlot.put(before.slot(), before);
            }
        }
        if (edges != null && edges.equals(components)) {
            steps.forEach(step -> saveAdjacent(step.slot()));
            EdgeChanges.PairVisitor saveEnds = (a, b) -> {
                saveAdjacent(a);
                saveAdjacent(b);
            };
            changes.forEach(1, saveEnds);
            changes.forEach(-1, saveEnds);
        }
    }

    private void saveAdjacent(int slot) {
        if (committed.isTaken(slot) && !oldAdjacent.containsKey(slot)) {
            oldAdjacent.put(slot, adjacent(slot));
        }
    }

    private IntArrayList adjacent(int slot) {
        IntArrayList slots = new IntArrayList(8);
        Objects.requireNonNull(edges).components().forEachNeighbor(slot, slots::add);
        return slots;
    }

    /** The disk that a node had at the pinned commit, or null if it had none. */
    public @Nullable Disk disk(long id) {
        return this.<@Nullable Disk>read(() -> disks.disk(id));
    }

    /**
     * Whether the edges are pinned too. They are if the latest commit was pinned, and the layer then kept its
     * components over the edges of a {@link SynchronousSpanner}.
     */
    public boolean hasEdges() {
        return edges != null;
    }

    /**
     * Visits the disks that shared an edge with this one at the pinned commit. The disk must come from {@link #disk},
     * and {@link #hasEdges} must be true. The visitor runs with no lock held.
     */
    public void forEachAdjacent(Disk disk, Consumer<Disk> visitor) {
        read(() -> {
                    IntArrayList saved = oldAdjacent.get(disk.slot());
                    IntArrayList slots = saved != null ? saved : adjacent(disk.slot());
                    List<Disk> found = new ArrayList<>(slots.size());
                    for (int i = 0; i < slots.size(); i++) {
                        Disk old = oldBySlot.get(slots.get(i));
                        found.add(old == null ? committed.inSlot(slots.get(i)) : old);
                    }
                    return found;
                })
                .forEach(visitor);
    }

    private <T extends @Nullable Object> T read(Supplier<T> step) {
        if (closed) {
            throw new IllegalStateException("This commit is no longer pinned");
        }
        return committed.withReadLock(step);
    }

    @Override
    public void close() {
        closed = true;
        committed.unregister(this);
        disks.close();
    }
}
