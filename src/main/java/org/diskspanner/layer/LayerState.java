package org.diskspanner.layer;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.connectivity.DynamicConnectivity;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.Update.Step;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * One layer's memory, in two halves. The spanner runs ahead: {@link #prepare} changes it, so that its edges can be
 * written in the user's transaction, and {@link #undo} takes that back. The {@link CommittedDisks} follow in
 * {@link #commit}. Readers see only those, so they never wait for a transaction, only for the moment of a commit.
 *
 * <p>Any number of threads may {@link #read}. All other calls are for one thread at a time.
 */
public final class LayerState {
    /** How many disks go into a spanner of unbounded size between two looks at the heap. */
    private static final int CAUTIOUS_STEPS = 16;

    private final LayerConfig config;
    private final ReadWriteLock readers = new ReentrantReadWriteLock();
    private final Drift drift = new Drift();
    private final Slots slots;
    private Spanner spanner;
    private CommittedDisks committed;

    /** How the spanner's edges differ from those that the committed half knows. */
    private EdgeChanges unpublished = new EdgeChanges();

    private @Nullable Update prepared;

    /** How many steps of the prepared update the spanner has taken. */
    private int taken;

    private boolean broken;
    private volatile long heapBytes;

    /** Builds a layer over disks in any order, whose slots have no meaning. Without disks, any space will do. */
    public LayerState(LayerConfig config, Space space, List<Disk> disks, LongHashSet incomplete, Progress progress) {
        this.config = config;
        this.slots = new Slots(disks.size());
        // Near disks get near slots, and are allocated together.
        List<Disk> placed = new BoxTree(space, disks).disks();
        for (int slot = 0; slot < placed.size(); slot++) {
            placed.set(slot, placed.get(slot).inSlot(slot));
        }
        this.spanner = Constructions.spanner(config, space);
        spanner.build(config.construction().isCanonical() ? placed : byId(placed), progress);
        ComponentKeeper keeper = Constructions.components(config, space, placed, spanner, progress);
        this.committed = new CommittedDisks(space, placed, new BoxTree(space, placed), incomplete, keeper);
        this.heapBytes = spanner.heapBytes() + committed.heapBytes();
    }

    /** Without disks. The first one gives it its space. */
    public static LayerState empty(LayerConfig config) {
        return new LayerState(config, new Balls(2, config.meet()), List.of(), new LongHashSet(), Progress.NONE);
    }

    /** An order that does not depend on the tree, so that a restart builds the same spanner. */
    private static List<Disk> byId(List<Disk> disks) {
        return disks.stream().sorted(Comparator.comparingLong(Disk::id)).toList();
    }

    /** Runs a query. It must not keep what it is given. */
    public <T extends @Nullable Object> T read(Function<CommittedDisks, T> query) {
        readers.readLock().lock();
        try {
            return query.apply(committed);
        } finally {
            readers.readLock().unlock();
        }
    }

    /** A short cut for the most frequent query. Null if one of the nodes is no committed disk. */
    public @Nullable Boolean connected(long a, long b) {
        readers.readLock().lock();
        try {
            long first = committed.componentIdOfNode(a);
            long second = committed.componentIdOfNode(b);
            return (first < 0 || second < 0) ? null : Boolean.valueOf(first == second);
        } finally {
            readers.readLock().unlock();
        }
    }

    public long heapBytes() {
        return heapBytes;
    }

    public long edgeCount() {
        return spanner.edgeCount();
    }

    public Drift drift() {
        return drift;
    }

    /** The space of the committed disks, or null if there are none. */
    public @Nullable Space space() {
        return committed.size() == 0 ? null : committed.space();
    }

    /** Whether a structure threw in the middle of a change. Then this state must be given up. */
    public boolean isBroken() {
        return broken;
    }

    /**
     * Changes the spanner. If this throws, nothing has changed, unless {@link #isBroken}.
     *
     * @param changes each node at most once
     * @param space that of the changed disks, if any are left
     * @return the nodes whose outgoing relationships must now be mended
     */
    public long[] prepare(List<NodeChange> changes, @Nullable Space space, HeapLimit limit, Progress progress) {
        if (prepared != null || broken) {
            throw new IllegalStateException("The last update of " + config + " was not settled");
        }
        if (space != null && !space.equals(committed.space())) {
            enter(space);
        }
        Update update = new Update(changes, committed, slots);
        prepared = update;
        taken = 0;
        forEachUnpublishedOwner(update.owners::add); // left by an undo, and published with this update
        try {
            int growth = Update.added(update.steps).size()
                    - Update.removed(update.steps).size();
            int stride = config.construction().isCanonical() ? update.steps.size() : CAUTIOUS_STEPS;
            while (taken < update.steps.size()) {
                checkHeap(limit, growth);
                int to = Math.min(update.steps.size(), taken + stride);
                List<Step> steps = update.steps.subList(taken, to);
                take(steps, update.owners);
                taken = to; // before anything else can throw, or undo would miss these steps
                progress.advance(steps.size());
            }
        } catch (RuntimeException | Error e) {
            if (!broken) {
                undo();
            }
            throw e;
        }
        return update.owners.toArray();
    }

    /** Deletes and small moves always pass, so that a full layer can be made smaller. */
    private void checkHeap(HeapLimit limit, int growth) {
        if (growth > 0 || (growth == 0 && taken > 0)) {
            long edges = Math.max(unpublished.size(), 4L * growth);
            long more = CommittedDisks.heapBytes(committed.space(), 2L * growth)
                    + DynamicConnectivity.heapBytesFor(growth, 2 * edges);
            limit.check(spanner.heapBytes() + committed.heapBytes() + more);
        }
    }

    /** An empty layer takes the space of its first disk. */
    private void enter(Space space) {
        if (committed.size() > 0) {
            throw new IllegalStateException(config + " holds disks of " + committed.space() + ", not of " + space);
        }
        LayerState empty = new LayerState(config, space, List.of(), committed.incomplete(), Progress.NONE);
        readers.writeLock().lock();
        try {
            spanner = empty.spanner;
            committed = empty.committed;
        } finally {
            readers.writeLock().unlock();
        }
    }

    private void take(List<Step> steps, LongHashSet owners) {
        broken = true;
        spanner.update(Update.removed(steps), Update.added(steps), Progress.NONE, new EdgeSink() {
            @Override
            public void added(Disk owner, Disk target) {
                unpublished.count(owner, target, 1);
                owners.add(owner.id());
            }

            @Override
            public void removed(Disk owner, Disk target) {
                unpublished.count(owner, target, -1);
                owners.add(owner.id());
            }
        });
        broken = false;
    }

    /** How many relationships the prepared update creates or deletes. Three new weights count as one. */
    public long preparedWrites() {
        return unpublished.size() + unpublished.cancelled() / 3;
    }

    /** What the spanner wants now, the prepared update included. */
    public WantedEdges wantedEdges(long node) {
        Step step = prepared == null ? null : prepared.stepOf(node);
        Disk owner = step == null ? committed.disk(node) : step.after();
        List<Disk> targets = new ArrayList<>();
        if (owner != null) {
            spanner.forEachTarget(owner, targets::add);
        }
        return new WantedEdges(node, committed.space(), owner, targets);
    }

    /** What the last commit wants, whatever has been prepared since. */
    public WantedEdges committedEdges(long node) {
        Disk owner = committed.disk(node);
        List<Disk> targets = new ArrayList<>();
        if (owner != null) {
            committed.forEachAdjacent(owner, other -> {
                if (other.outranks(owner)) {
                    targets.add(other);
                }
            });
        }
        return new WantedEdges(node, committed.space(), owner, targets);
    }

    /** The committed disk of a node. Safe for any thread. */
    public @Nullable Disk disk(long node) {
        return this.<@Nullable Disk>read(disks -> disks.disk(node));
    }

    /** The nodes of all committed disks, near ones together. Safe for any thread. */
    public long[] nodes() {
        return read(disks -> {
            LongArrayList nodes = new LongArrayList(disks.size());
            disks.forEachDisk(disk -> nodes.add(disk.id()));
            return nodes.toArray();
        });
    }

    /** Shows the prepared update to readers. */
    public void commit() {
        Update update = Objects.requireNonNull(prepared);
        readers.writeLock().lock();
        try {
            broken = true;
            committed.apply(update, unpublished);
            broken = false;
        } finally {
            readers.writeLock().unlock();
        }
        unpublished = new EdgeChanges();
        settle(update.steps);
    }

    /** Takes the prepared update back. If the spanner then holds other edges than before, they become drift. */
    public void undo() {
        Update update = Objects.requireNonNull(prepared);
        List<Step> reversed = update.steps.stream().map(Step::reversed).toList();
        take(reversed.subList(0, taken), update.owners);
        forEachUnpublishedOwner(drift.wrong()::add);
        if (unpublished.size() == 0) {
            unpublished = new EdgeChanges();
        }
        settle(reversed);
    }

    /** Only while the spanner holds the committed disks. */
    private void forEachUnpublishedOwner(LongConsumer visitor) {
        EdgeChanges.PairVisitor toOwner = (a, b) -> {
            Disk first = committed.inSlot(a);
            Disk second = committed.inSlot(b);
            visitor.accept((first.outranks(second) ? second : first).id());
        };
        unpublished.forEach(1, toOwner);
        unpublished.forEach(-1, toOwner);
    }

    private void settle(List<Step> steps) {
        for (Step step : steps) {
            if (step.after() == null && step.before() != null) {
                slots.release(step.before().slot());
            }
        }
        prepared = null;
        heapBytes = spanner.heapBytes() + committed.heapBytes();
    }
}
