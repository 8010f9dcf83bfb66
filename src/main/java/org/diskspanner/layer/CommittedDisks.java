package org.diskspanner.layer;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.Update.Step;
import org.jspecify.annotations.Nullable;

/** All that queries read. It changes only once a transaction has committed, so it never needs an undo. */
public final class CommittedDisks implements LayerView {
    private final Space space;
    private final LongIntHashMap slots;
    private final LongHashSet incomplete;
    private final BoxTree tree;
    private final ComponentKeeper keeper;
    private final Set<PinnedEdges> pins = ConcurrentHashMap.newKeySet();
    private @Nullable Disk[] bySlot;
    private long revision;

    /** Takes disks in slots from 0 on, in that order. */
    CommittedDisks(Space space, List<Disk> disks, BoxTree tree, LongHashSet incomplete, ComponentKeeper keeper) {
        this.space = space;
        this.slots = new LongIntHashMap(disks.size());
        this.incomplete = incomplete;
        this.tree = tree;
        this.keeper = keeper;
        this.bySlot = disks.toArray(Disk[]::new);
        disks.forEach(disk -> slots.put(disk.id(), disk.slot()));
    }

    /** The disks themselves, their two tables and their tree. */
    static long heapBytes(Space space, long disks) {
        int disk = 40 + 16 + 8 * space.dimensions() + (space instanceof Earth ? 32 : 0);
        return disks * (disk + 5 + 26 + BoxTree.BYTES_PER_DISK);
    }

    long heapBytes() {
        return heapBytes(space, size()) + keeper.components().heapBytes() + 16L * incomplete.size();
    }

    void apply(Update update, EdgeChanges edges) {
        pins.forEach(pin -> pin.save(update.steps, edges));
        for (NodeChange change : update.changes) {
            if (change.isIncomplete()) {
                incomplete.add(change.id());
            } else {
                incomplete.remove(change.id());
            }
        }
        update.steps.forEach(this::apply);
        keeper.apply(update.steps, edges);
        revision++;
    }

    private void apply(Step step) {
        Disk before = step.before();
        Disk after = step.after();
        if (before != null) {
            tree.remove(before);
            slots.remove(before.id());
            bySlot[before.slot()] = null;
        }
        if (after != null) {
            tree.insert(after);
            slots.put(after.id(), after.slot());
            if (after.slot() >= bySlot.length) {
                bySlot = Arrays.copyOf(bySlot, after.slot() + after.slot() / 4 + 16);
            }
            bySlot[after.slot()] = after;
        }
    }

    /** Rises with every commit. */
    long revision() {
        return revision;
    }

    LongHashSet incomplete() {
        return incomplete;
    }

    public int size() {
        return slots.size();
    }

    public int incompleteCount() {
        return incomplete.size();
    }

    BoxTree tree() {
        return tree;
    }

    Disk inSlot(int slot) {
        return Objects.requireNonNull(bySlot[slot]);
    }

    /**
     * Keeps the disks and edges of this commit readable until the result is closed.
     *
     * @param underReadLock runs a short step inside {@link LayerState#read}
     */
    public PinnedEdges pin(Consumer<Runnable> underReadLock) {
        PinnedEdges pin = new PinnedEdges(this, underReadLock);
        pins.add(pin);
        return pin;
    }

    void unpin(PinnedEdges pin) {
        pins.remove(pin);
    }

    boolean isTaken(int slot) {
        return slot < bySlot.length && bySlot[slot] != null;
    }

    ComponentKeeper keeper() {
        return keeper;
    }

    /** Visits the disks to which memory wants this one to have a relationship. */
    public void forEachAdjacent(Disk disk, Consumer<Disk> visitor) {
        keeper.forEachAdjacent(disk.slot(), slot -> visitor.accept(inSlot(slot)));
    }

    @Override
    public Space space() {
        return space;
    }

    @Override
    public @Nullable Disk disk(long id) {
        int slot = slots.getOrDefault(id, -1);
        return slot < 0 ? null : bySlot[slot];
    }

    @Override
    public DiskSnapshot snapshot() {
        return tree.snapshot();
    }

    /** Near disks come together. */
    @Override
    public void forEachDisk(Consumer<Disk> visitor) {
        tree.disks().forEach(visitor);
    }

    @Override
    public long componentId(Disk disk) {
        return keeper.components().componentOf(disk.slot());
    }

    /** The component of a node, or -1 if it is no disk. Does not look at the disk, which saves two cache misses. */
    long componentIdOfNode(long id) {
        int slot = slots.getOrDefault(id, -1);
        return slot < 0 ? -1 : keeper.components().componentOf(slot);
    }

    @Override
    public int componentSize(Disk disk) {
        return keeper.components().sizeOf(disk.slot());
    }

    @Override
    public int componentCount() {
        return keeper.components().count();
    }

    @Override
    public void forEachComponent(ComponentVisitor visitor) {
        keeper.components().forEachComponent((id, size, someSlot) -> visitor.visit(id, size));
    }
}
