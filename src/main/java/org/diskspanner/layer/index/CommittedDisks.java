package org.diskspanner.layer.index;

import com.carrotsearch.hppc.LongHashSet;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.DiskUpdate;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.Slots;
import org.diskspanner.layer.construction.DynamicComponents;
import org.diskspanner.layer.construction.EdgeChanges;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * A layer's committed disks by id, by slot and in a k-d tree, behind one read-write lock. They change only once a
 * transaction has committed, so they never need an undo.
 *
 * <p>One thread at a time plans and applies updates, and that thread may read without the lock. Any other calls the
 * getters inside {@link #withReadLock}, unless a getter says otherwise.
 */
final class CommittedDisks {
    private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();

    /** Held weakly, because Neo4j does not tell when a transaction that has one is rolled back. */
    @GuardedBy("itself")
    private final Set<BeforeImages> beforeImages = Collections.newSetFromMap(new WeakHashMap<>());

    private final Set<PinnedCommit> pins = ConcurrentHashMap.newKeySet();

    private final DiskTable byId;
    private final LongHashSet incomplete;
    private final Slots slots;
    private final IndexHeap heap;
    private final AtomicLong revision = new AtomicLong();
    private @Nullable Disk[] bySlot;
    private KdTree tree;
    private Space space;
    private volatile int size;
    private volatile int nodeCount;
    private volatile int slotCapacity;
    private volatile long heapBytes;
    private volatile long loadBytes;

    /** The dynamic components that the last update was applied to, or null if there were none. */
    private @Nullable DynamicComponents dynamicComponents;

    /** The components of this revision, or null if they are unknown. */
    private final AtomicReference<@Nullable Components> components = new AtomicReference<>();

    /** Gives the disks new slots, whatever slots they have. It overwrites the array. */
    CommittedDisks(Space space, Disk[] disks, LongHashSet incomplete) {
        this.tree = KdTree.numbering(space, disks);
        List<Disk> placed = tree.disks();
        this.byId = new DiskTable(placed.size());
        placed.forEach(byId::put);
        this.space = space;
        this.incomplete = incomplete;
        this.slots = new Slots(placed.size());
        this.bySlot = placed.toArray(Disk[]::new);
        this.heap = new IndexHeap(tree, placed);
        count();
    }

    private void count() {
        size = byId.size();
        slotCapacity = bySlot.length;
        nodeCount = byId.size() + incomplete.size();
        heapBytes = heap.heapBytes() + slots.heapBytes() + tableBytes(0, 0, 0);
        loadBytes = heap.loadBytes(incomplete.size());
    }

    /** The heap of the tables once they have grown to hold so many disks, slots and incomplete nodes. */
    private long tableBytes(int disks, int slotLimit, int incompleteNodes) {
        // HPPC has one more cell, for the key 0.
        long incompleteCells = Math.max(incomplete.keys.length, HeapSizes.tableCapacity(incompleteNodes) + 1);
        return byId.heapBytesFor(disks)
                + HeapSizes.array(slotCapacityFor(slotLimit), HeapSizes.REFERENCE)
                + HeapSizes.array(incompleteCells, Long.BYTES);
    }

    /** The length of {@link #bySlot} once it has grown to hold the slots below a limit. */
    private int slotCapacityFor(int slotLimit) {
        return slotLimit <= bySlot.length ? bySlot.length : slotLimit + slotLimit / 4 + 16;
    }

    /** The heap in use, without that of any components. Needs no lock. */
    long heapBytes() {
        return heapBytes;
    }

    /** See {@link DiskIndex#loadBytes()}. Needs no lock. */
    long loadBytes() {
        return loadBytes;
    }

    /** The most by which these changes raise {@link #heapBytes}. It is negative if they lower it. */
    long heapBytesAdded(List<NodeChange> changes) {
        List<Disk> removed = new ArrayList<>();
        List<Disk> added = new ArrayList<>();
        int insertions = 0;
        int newlyIncomplete = 0;
        for (NodeChange change : changes) {
            Disk before = disk(change.id());
            Disk after = change.disk();
            if (before != null) {
                removed.add(before);
            }
            if (after != null) {
                added.add(after);
                insertions += before == null ? 1 : 0;
            }
            newlyIncomplete += change.isIncomplete() && !incomplete.contains(change.id()) ? 1 : 0;
        }
        // The tables may take all new entries before they lose any.
        int disks = size + insertions;
        long tables = tableBytes(disks, disks, incomplete.size() + newlyIncomplete) - tableBytes(0, 0, 0);
        return heap.heapBytesAdded(removed, added) + tables;
    }

    /** See {@link DiskIndex#loadBytesAdded}. */
    long loadBytesAdded(List<NodeChange> changes) {
        long bytes = 0;
        List<Disk> removed = new ArrayList<>();
        List<Disk> added = new ArrayList<>();
        for (NodeChange change : changes) {
            Disk before = disk(change.id());
            NodeChange old = new NodeChange(change.id(), before != null || incomplete.contains(change.id()), before);
            bytes += IndexHeap.loadBytes(change) - IndexHeap.loadBytes(old);
            if (before != null) {
                removed.add(before);
            }
            if (change.disk() != null) {
                added.add(change.disk());
            }
        }
        return bytes + heap.loadBytesOfPartitionsAdded(removed, added);
    }

    /** The heap of the k-d trees. */
    long treeBytes() {
        return heap.treeBytes();
    }

    /** The heap of the partitions, divided by the number of disks. */
    long partitionBytesPerDisk() {
        return heap.partitionBytes() / Math.max(1, size);
    }

    /** Runs work under the read lock. Commits wait for it, so it must be short. */
    <T extends @Nullable Object> T withReadLock(Supplier<T> work) {
        lock.readLock().lock();
        try {
            return work.get();
        } finally {
            lock.readLock().unlock();
        }
    }

    /** For a holder of the read lock: whether a commit is waiting for it. */
    boolean isCommitWaiting() {
        return lock.hasQueuedThreads();
    }

    /**
     * Plans an update and reserves slots for its new disks. {@link #apply} or {@link DiskUpdate#cancel} must follow.
     */
    DiskUpdate plan(List<NodeChange> changes, @Nullable Space theirSpace) {
        if (theirSpace != null && !theirSpace.equals(space) && size > 0) {
            throw new IllegalStateException("The layer holds disks of " + space + ", not of " + theirSpace);
        }
        return new DiskUpdate(changes, Objects.requireNonNullElse(theirSpace, space), this::disk, slots);
    }

    /**
     * Applies an update to the disks, and then to the dynamic components if there are any. A fault in those leaves the
     * disks updated and the components unknown. After any other fault, this object must be discarded.
     *
     * @param edges the net change of the spanner's edges
     * @throws SpannerFault for a fault in the dynamic components
     */
    void apply(DiskUpdate update, @Nullable DynamicComponents dynamic, EdgeChanges edges) {
        lock.writeLock().lock();
        try {
            pins.forEach(pin -> pin.save(update.steps, dynamic, edges));
            applyToDisks(update);
            dynamicComponents = null;
            if (dynamic != null) {
                applyToComponents(dynamic, update.steps, edges);
            }
        } finally {
            lock.writeLock().unlock();
        }
    }

    private void applyToComponents(DynamicComponents dynamic, List<DiskChange> steps, EdgeChanges edges) {
        try {
            dynamic.apply(steps, edges);
        } catch (RuntimeException | Error e) {
            components.set(null);
            throw new SpannerFault(e);
        }
        dynamicComponents = dynamic;
        offer(dynamic.components());
    }

    private void applyToDisks(DiskUpdate update) {
        for (NodeChange change : update.changes) {
            if (change.isIncomplete()) {
                incomplete.add(change.id());
            } else if (!incomplete.isEmpty()) {
                incomplete.remove(change.id());
            }
        }
        if (!update.steps.isEmpty()) {
            applySteps(update);
        }
        count();
    }

    private void applySteps(DiskUpdate update) {
        synchronized (beforeImages) {
            for (BeforeImages images : beforeImages) {
                images.save(update.steps);
            }
        }
        if (!update.space.equals(space)) {
            space = update.space;
            tree = KdTree.numbering(space);
        }
        tree.update(DiskUpdate.removed(update.steps), DiskUpdate.added(update.steps));
        heap.update(tree, update.steps);
        if (slots.limit() > bySlot.length) {
            bySlot = Arrays.copyOf(bySlot, slotCapacityFor(slots.limit()));
        }
        for (DiskChange step : update.steps) {
            Disk after = step.after();
            bySlot[step.slot()] = after;
            if (after == null) {
                byId.remove(step.id());
            } else {
                byId.put(after);
            }
        }
        update.finish();
        components.set(null);
        revision.incrementAndGet();
    }

    /** Rises with every commit that changes a disk. Needs no lock. */
    long revision() {
        return revision.get();
    }

    /** How many disks there are. Needs no lock. */
    int size() {
        return size;
    }

    /** How many nodes have the label, whether or not they are disks. Needs no lock. */
    int nodeCount() {
        return nodeCount;
    }

    Space space() {
        return space;
    }

    int incompleteCount() {
        return incomplete.size();
    }

    /** All slots are below this. Needs no lock. */
    int slotLimit() {
        return slotCapacity;
    }

    KdTree tree() {
        return tree;
    }

    @Nullable
    Disk disk(long id) {
        return byId.get(id);
    }

    Disk inSlot(int slot) {
        return Objects.requireNonNull(bySlot[slot]);
    }

    boolean isTaken(int slot) {
        return slot < bySlot.length && bySlot[slot] != null;
    }

    @Nullable
    DynamicComponents dynamicComponents() {
        return dynamicComponents;
    }

    @Nullable
    Components components() {
        return components.get();
    }

    /** Sets the components of this revision, unless they are known already. */
    void offer(Components ofThisRevision) {
        components.compareAndSet(null, ofThisRevision);
    }

    /** Forgets the components of this revision if they are these. Needs no lock. */
    void withdraw(Components unwanted) {
        components.compareAndSet(unwanted, null);
    }

    /** Starts before-images at the revision of {@code past}, or at the latest if that is null. They must be closed. */
    BeforeImages keepBeforeImages(@Nullable BeforeImages past) {
        return withReadLock(() -> {
            BeforeImages images = past == null ? new BeforeImages(this) : new BeforeImages(past);
            synchronized (beforeImages) {
                beforeImages.add(images);
            }
            return images;
        });
    }

    /** Needs no lock. */
    void unregister(BeforeImages images) {
        synchronized (beforeImages) {
            beforeImages.remove(images);
        }
    }

    /** Lets every later commit save in the pin the edges that it is about to change. */
    void register(PinnedCommit pin) {
        pins.add(pin);
    }

    /** Needs no lock. */
    void unregister(PinnedCommit pin) {
        pins.remove(pin);
    }
}
