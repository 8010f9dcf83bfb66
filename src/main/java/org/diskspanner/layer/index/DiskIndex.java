package org.diskspanner.layer.index;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Partition;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.DiskUpdate;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.SpareHeap;
import org.diskspanner.layer.components.LazyComponents;
import org.diskspanner.layer.construction.Constructions;
import org.diskspanner.layer.construction.DynamicComponents;
import org.diskspanner.layer.construction.EdgeChanges;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The part of a layer's memory that answers queries: the committed disks, their tree and their components. It changes
 * only once a transaction has committed, so a query never waits for an open transaction. It depends on no spanner.
 *
 * <p>While commits go through a {@link SynchronousSpanner}, that keeps the components up to date. Otherwise the next
 * query that needs them updates {@link LazyComponents}, while further commits go on.
 *
 * <p>Any number of threads may query. One thread at a time may apply changes.
 */
public final class DiskIndex {
    /** Components of an earlier revision, and what has changed since. */
    private record Lazy(LazyComponents components, BeforeImages since) {}

    private final CommittedDisks committed;
    private final SpareHeap spareHeap;

    /** Guards changes and queries of {@link #lazy}. Its holder may wait for a commit, but commits never wait for it. */
    private final ReentrantLock lazyLock = new ReentrantLock();

    private volatile @Nullable Lazy lazy;
    private volatile long lazyBytes;

    /**
     * @param space any, if there are no disks
     * @param disks in any order, with any slots. The array is overwritten.
     * @param incomplete the nodes that have the layer's label and are no disks
     * @param spareHeap is asked before the lazy components build a spanner of their own
     */
    public DiskIndex(Space space, Disk[] disks, LongHashSet incomplete, SpareHeap spareHeap) {
        this.spareHeap = spareHeap;
        this.committed = new CommittedDisks(space, disks, incomplete);
    }

    /** An index without disks. The first one gives it its space. */
    public static DiskIndex empty(LayerConfig config, SpareHeap spareHeap) {
        return new DiskIndex(new Balls(2, config.meet()), new Disk[0], new LongHashSet(), spareHeap);
    }

    /** Estimates the edges and the heap of a new layer of these disks. */
    public static Footprint estimate(LayerConfig config, Space space, List<Disk> disks) {
        Footprint edges = config.isManual()
                ? new Footprint(0, 0)
                : Constructions.estimateSpanner(config, new KdTree(space, disks).snapshot());
        return new Footprint(
                edges.edges(),
                edges.heapBytes()
                        + IndexHeap.estimate(disks)
                        + (config.isDeferred() ? LazyComponents.expectedBytes(disks.size()) : 0));
    }

    /** Runs a short query on the latest disks, without components. It blocks commits, and must not keep its view. */
    public <T extends @Nullable Object> T locate(Function<CommittedView, T> query) {
        return committed.withReadLock(() -> query.apply(new CommittedView(committed, null, committed.tree(), null)));
    }

    /**
     * Runs a short query on a commit that is no earlier than this call. Commits wait while it runs, but not while the
     * components are brought up to date for it. It must not keep its view.
     */
    public <T extends @Nullable Object> T read(Progress progress, Function<CommittedView, T> query) {
        long wanted = committed.revision();
        List<T> answer = committed.withReadLock(() -> {
            CommittedView now = latest();
            return now == null ? List.of() : Collections.singletonList(query.apply(now));
        });
        if (!answer.isEmpty()) {
            return answer.get(0);
        }
        progress.lock(lazyLock);
        try {
            Lazy known = lazy;
            Lazy fresh = known != null && known.since().revision() >= wanted ? known : catchUp(known, progress);
            return committed.withReadLock(() -> query.apply(viewOf(fresh)));
        } finally {
            lazyLock.unlock();
            discardLazyUnlessItCanGrow();
        }
    }

    /**
     * Incremental updates grow the lazy components beyond what a search leaves, by tables that double. So these components
     * are kept only while the heap has room for them once more.
     */
    private void discardLazyUnlessItCanGrow() {
        long bytes = lazyComponentBytes();
        if (bytes > mostComponentBytes() && !spareHeap.hasRoomFor(bytes)) {
            discardLazyIf(known -> !known.components().hasSpanner());
        }
    }

    /** The latest commit, or null if its components are not known. */
    private @Nullable CommittedView latest() {
        Components components = committed.components();
        return components == null ? null : new CommittedView(committed, null, committed.tree(), components);
    }

    private CommittedView viewOf(Lazy known) {
        LazyComponents components = known.components();
        if (known.since().revision() == committed.revision()) {
            committed.offer(components.components());
        }
        CommittedView now = latest();
        return now != null
                ? now
                : new CommittedView(committed, known.since(), components.tree(), components.components());
    }

    private Lazy catchUp(@Nullable Lazy known, Progress progress) {
        BeforeImages since = known != null ? known.since() : committed.keepBeforeImages(null);
        try {
            BeforeImages.Delta delta = since.advance();
            KdTree tree = new KdTree(delta.disks());
            Lazy next = known != null ? known : new Lazy(new LazyComponents(tree, null, spareHeap), since);
            next.components().update(delta.steps(), tree, delta.slotLimit(), progress);
            lazyBytes = next.components().heapBytes();
            lazy = next;
            return next;
        } catch (RuntimeException | Error e) {
            discardLazy(since);
            throw e;
        }
    }

    private void discardLazy(BeforeImages since) {
        since.close();
        lazy = null;
        lazyBytes = 0;
    }

    /**
     * Discards the lazy components if they hold more than a new search of all disks could leave, as they do with a
     * spanner of their own, unless a query is using them. May be called from any thread, and never waits.
     */
    public void freeCaches() {
        discardLazyIf(known -> known.components().hasSpanner() || lazyComponentBytes() > mostComponentBytes());
    }

    /** Discards the lazy components if they pass a test, unless a query is using them. */
    private void discardLazyIf(Predicate<Lazy> test) {
        if (lazy != null && !lazyLock.isHeldByCurrentThread() && lazyLock.tryLock()) {
            try {
                Lazy known = lazy;
                if (known != null && test.test(known)) {
                    committed.withdraw(known.components().components());
                    discardLazy(known.since());
                }
            } finally {
                lazyLock.unlock();
            }
        }
    }

    /** A short cut for the most frequent query. Null if a node is no committed disk, or the components are unknown. */
    public @Nullable Boolean connected(long a, long b) {
        return committed.<@Nullable Boolean>withReadLock(() -> {
            Components components = committed.components();
            Disk first = committed.disk(a);
            Disk second = committed.disk(b);
            if (components == null || first == null || second == null) {
                return null;
            }
            return components.componentOf(first.slot()) == components.componentOf(second.slot());
        });
    }

    /** The committed disk of a node, or null if it has none. */
    public @Nullable Disk disk(long node) {
        return committed.<@Nullable Disk>withReadLock(() -> committed.disk(node));
    }

    public DiskSnapshot snapshot() {
        return committed.withReadLock(() -> committed.tree().snapshot());
    }

    /** The space of the committed disks, or null if there are none. */
    public @Nullable Space space() {
        return committed.<@Nullable Space>withReadLock(() -> committed.size() == 0 ? null : committed.space());
    }

    /** How many disks there are. */
    public int size() {
        return committed.size();
    }

    /** How many nodes have the layer's label, whether or not they are disks. */
    public int nodeCount() {
        return committed.nodeCount();
    }

    /** Rises with every commit that changes a disk. */
    public long revision() {
        return committed.revision();
    }

    /** The heap in use, without that of any spanner. Needs no lock. */
    public long heapBytes() {
        return committed.heapBytes() + lazyComponentBytes();
    }

    /** The most by which a query's search of all disks for their components raises {@link #heapBytes}. Needs no lock. */
    public long unbuiltComponentBytes() {
        return Math.max(0, mostComponentBytes() - lazyComponentBytes());
    }

    /** The heap of the lazy components with their before-images. */
    private long lazyComponentBytes() {
        Lazy known = lazy;
        return known == null ? 0 : lazyBytes + known.since().heapBytes();
    }

    private long mostComponentBytes() {
        return LazyComponents.mostBytes(committed.slotLimit(), size());
    }

    /**
     * An upper estimate of how much these changes raise {@link #heapBytes}, with the partitions that they bring and the
     * tables that they enlarge. It is 0 for deletes, and for moves within partitions. Those hold on to old disks until
     * the components have been brought up to date, which is not counted here. For the thread that applies changes.
     *
     * @param changes each node at most once
     */
    public long heapBytesAdded(List<NodeChange> changes) {
        int added = Math.max(0, growth(changes));
        long ofComponents = lazy == null ? 0 : LazyComponents.mostBytes(added, added);
        return Math.max(0, committed.heapBytesAdded(changes) + ofComponents);
    }

    /**
     * The most heap that one node takes while an index is loaded and first asked for components, or 0 for a node that
     * is gone. It depends on the node alone, and leaves out the disk's partition.
     */
    public static long loadBytes(NodeChange node) {
        return IndexHeap.loadBytes(node);
    }

    /** The most heap that a partition takes while an index is loaded, however many disks it has. */
    public static long loadBytes(Partition partition) {
        return IndexHeap.loadBytes(partition);
    }

    /** What it takes to load this index: the sum over its nodes and its partitions. Needs no lock. */
    public long loadBytes() {
        return committed.loadBytes();
    }

    /**
     * By how much these changes raise {@link #loadBytes()}. It is negative if they lower it. For the thread that applies
     * changes.
     *
     * @param changes each node at most once
     */
    public long loadBytesAdded(List<NodeChange> changes) {
        return committed.loadBytesAdded(changes);
    }

    /** How many more disks there would be after these changes. For the thread that applies changes. */
    public int growth(List<NodeChange> changes) {
        int growth = 0;
        for (NodeChange change : changes) {
            growth += (change.disk() == null ? 0 : 1) - (committed.disk(change.id()) == null ? 0 : 1);
        }
        return growth;
    }

    /**
     * Makes committed changes visible to queries, without updating any spanner. If it throws, the index must be
     * discarded.
     *
     * @param changes each node at most once
     * @param space the space of the changed disks, or null if all are removals. It may differ only in an empty layer
     */
    public void apply(List<NodeChange> changes, @Nullable Space space) {
        apply(plan(changes, space), null, new EdgeChanges());
    }

    /**
     * Plans an update and reserves slots for its new disks, for the thread that applies changes. {@link
     * #apply(DiskUpdate, DynamicComponents, EdgeChanges)} or {@link DiskUpdate#cancel} must follow.
     */
    public DiskUpdate plan(List<NodeChange> changes, @Nullable Space space) {
        return committed.plan(changes, space);
    }

    /** The committed disk in a slot that has one, for the thread that applies changes. */
    public Disk inSlot(int slot) {
        return committed.inSlot(slot);
    }

    /** Keeps the disks of the latest commit readable until the result is closed. */
    public BeforeImages keepBeforeImages() {
        return committed.keepBeforeImages(null);
    }

    /** Applies a planned update to the disks and the dynamic components, as {@link CommittedDisks#apply} describes. */
    public void apply(DiskUpdate update, @Nullable DynamicComponents dynamic, EdgeChanges edges) {
        committed.apply(update, dynamic, edges);
        // Free the lazy components if they will not be updated incrementally, since they keep old disks alive.
        if (!update.steps.isEmpty()) {
            discardLazyIf(known -> dynamic != null
                    || LazyComponents.isRecomputingCheaper(known.since().size(), size()));
        }
    }

    SpareHeap spareHeap() {
        return spareHeap;
    }

    CommittedDisks committed() {
        return committed;
    }
}
