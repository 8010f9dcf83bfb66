package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.neo4j.budget.HeapBudget;
import org.diskspanner.neo4j.budget.Reservation;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.DiskScan;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.neo4j.store.RepeatedRead;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * A layer's {@link DiskIndex} on one cluster member, with the logic that loads it and keeps it up to date. A member has
 * a {@link WriterMemory} or a {@link FollowerMemory}, which is replaced when its role or the writer changes.
 *
 * <p>Loading passes through the states {@code Blank}, {@code Scanning}, {@code Scanned} and {@code Online}. Commits
 * continue during the scan. From its start, each node whose latest commit may be missing from the index is marked as
 * <em>stale</em>, and {@link #catchUp} reads those nodes again.
 *
 * <p>A method that needs the layer's {@link Mutex} asserts that it is held. The others say which threads may call them.
 */
abstract sealed class LayerMemory permits FollowerMemory, WriterMemory {
    private sealed interface LoadState {}

    /** It has no disks, and only keeps track of the version. */
    private record Blank() implements LoadState {}

    private record Scanning() implements LoadState {}

    /** The index holds the scanned disks, which may come from different versions of the layer. */
    private record Scanned(DiskIndex index) implements LoadState {}

    /** The index answers queries. */
    private record Online(DiskIndex index) implements LoadState {}

    /** The value of {@link #shown} before the index is online, or while it lacks a write that made no new version. */
    private static final long NO_VERSION = -1;

    final Database database;
    final MetadataNode metadataNode;
    final Mutex mutex;

    /** Changes under this object's monitor, together with {@link #stale}. */
    private volatile LoadState state = new Blank();

    /** The metadata of the last commit whose nodes are either in the index or marked as stale. */
    private volatile LayerMetadata known;

    @GuardedBy("this")
    private LongHashSet stale = new LongHashSet();

    /** The version of the layer that the index reflects. */
    private volatile long shown = NO_VERSION;

    private final AtomicLong unreadBytes = new AtomicLong();

    LayerMemory(Database database, MetadataNode metadataNode, LayerMetadata metadata, Mutex mutex) {
        this.database = database;
        this.mutex = mutex;
        this.metadataNode = metadataNode;
        this.known = metadata;
    }

    /**
     * Accounts for the commits up to {@code now}. Returns false if that is impossible, and this memory must be
     * discarded.
     *
     * @param locked whether the caller holds the layer's lock, so that no other commit is in progress
     */
    abstract boolean advanceTo(Tx tx, LayerMetadata now, boolean locked);

    /** Whether the nodes just read form a committed state, given the nodes that have become stale since. */
    abstract boolean isConsistent(LongHashSet read, LongHashSet staleSince);

    /** Whether stale nodes can be applied to the index now. */
    boolean canApply() {
        return true;
    }

    /** Applies nodes that were read from the store to an index that is online. */
    void apply(DiskIndex index, List<NodeChange> changes, @Nullable Space space) {
        index.apply(changes, space);
    }

    /** Null unless it is online. May be called from any thread. */
    final @Nullable DiskIndex index() {
        return state instanceof Online online ? online.index() : null;
    }

    /** The heap in use, with some count of each spanner's. May be called from any thread. */
    long heapBytes(ToLongFunction<LiveSpanner> ofSpanner) {
        DiskIndex index = anyIndex();
        return index == null ? 0 : index.heapBytes();
    }

    /** The most that a query will add to find the components, where commits do not. May be called from any thread. */
    final long unbuiltComponentBytes() {
        DiskIndex index = index();
        return index != null && known.config().isDeferred() ? index.unbuiltComponentBytes() : 0;
    }

    /** What it takes to load the nodes that have been read. May be called from any thread. */
    final long loadBytes() {
        DiskIndex index = anyIndex();
        return index == null ? 0 : index.loadBytes();
    }

    /** About what it will take to load the nodes that have not been read. May be called from any thread. */
    final long unreadBytes() {
        return state instanceof Online ? 0 : Math.max(0, unreadBytes.get());
    }

    /** Adds to {@link #unreadBytes}, or subtracts from it. May be called from any thread. */
    final void addUnread(long bytes) {
        unreadBytes.addAndGet(bytes);
    }

    /** The index, even if it is not online yet. */
    private @Nullable DiskIndex anyIndex() {
        LoadState now = state;
        return now instanceof Online online ? online.index() : now instanceof Scanned scanned ? scanned.index() : null;
    }

    /** The metadata of the last commit that it has accounted for. May be called from any thread. */
    final LayerMetadata known() {
        return known;
    }

    /** Whether there is nothing to catch up with at this metadata. May be called from any thread. */
    boolean isAt(LayerMetadata metadata) {
        return shown == metadata.version() && known.equals(metadata);
    }

    /** Whether the index lacks a write that made no new version. May be called from any thread. */
    final boolean lacksWrites() {
        return state instanceof Online && shown == NO_VERSION;
    }

    /** May be called from any thread. */
    final boolean isBlank() {
        return state instanceof Blank;
    }

    /** Moves on to later metadata, whose commits have changed these nodes. May be called from any thread. */
    final synchronized void markStale(LayerMetadata later, LongHashSet nodes) {
        known = later;
        if (!isBlank()) {
            stale.addAll(nodes);
        }
    }

    /** Notes nodes that have changed without a new version. */
    final synchronized void markStaleUnversioned(LongHashSet nodes) {
        markStale(known, nodes);
        shown = NO_VERSION;
    }

    /** Moves on to metadata whose commit is in the index already. */
    final synchronized void markApplied(LayerMetadata next) {
        mutex.assertHeld();
        known = next;
        shown = shown == NO_VERSION ? shown : next.version();
    }

    /** From blank to online, for a layer that is known to have no disks. */
    final synchronized DiskIndex startEmpty() {
        mutex.assertHeld();
        DiskIndex empty = DiskIndex.empty(known.config(), this::ifRoomFor);
        state = new Online(empty);
        shown = known.version();
        return empty;
    }

    /** From blank to scanning. {@link #scan} must follow. */
    synchronized void beginScan() {
        mutex.assertHeld();
        stale = new LongHashSet();
        state = new Scanning();
    }

    /**
     * From scanning to scanned, or back to blank if it throws. It reads on all cores, and is called without the mutex.
     * Malformed nodes count as stale, since a commit may have been writing them.
     */
    final void scan(Progress progress) {
        LayerMetadata metadata = known;
        try (Reservation room = HeapBudget.openForLongWork(database, metadata.config(), progress)) {
            database.awaitApplied();
            LongConsumer reserve = bytes -> {
                addUnread(-bytes);
                room.addLoaded(bytes, metadata.phase() != LayerMetadata.Phase.BUILDING);
            };
            DiskScan scan = DiskScan.inParallel(database, null, metadata.config(), metadata.space(), reserve, progress);
            DiskIndex index = new DiskIndex(scan.space(), scan.removeDisks(), scan.incomplete(), this::ifRoomFor);
            synchronized (this) {
                if (state instanceof Scanning) {
                    scan.malformed().keySet().forEach(stale::add);
                    state = new Scanned(index);
                }
            }
        } catch (RuntimeException | Error e) {
            becomeBlank();
            throw e;
        }
    }

    private void ifRoomFor(long bytes, Runnable build) {
        try (Reservation room = HeapBudget.openForLongWork(database, known.config(), Progress.NONE)) {
            if (room.tryReserveCache(bytes)) {
                build.run();
            }
        }
    }

    /** Frees the memory for good. It still keeps track of the version, so that commits can be planned. */
    void close() {
        mutex.assertHeld();
        becomeBlank();
        unreadBytes.set(0);
    }

    private synchronized void becomeBlank() {
        state = new Blank();
        stale = new LongHashSet();
        shown = NO_VERSION;
    }

    /**
     * Reads the stale nodes and applies them, which brings a scanned index online. Other commits may reach the store
     * during the read, so it repeats with the nodes that they changed until the result is consistent.
     *
     * @return false if this memory must be discarded
     */
    final boolean catchUp(Progress progress) {
        mutex.assertHeld();
        DiskIndex index = anyIndex();
        if (index == null || !canApply()) {
            return true;
        }
        if (state instanceof Scanned && !advanceToStore()) {
            return false;
        }
        RepeatedRead read = new RepeatedRead(index.space());
        long version;
        try {
            LongHashSet nodes;
            do {
                LayerMetadata at;
                synchronized (this) {
                    at = known;
                    nodes = stale;
                    stale = new LongHashSet();
                }
                version = at.version();
                if (!nodes.isEmpty()) {
                    read.read(database, at.config(), nodes, progress);
                    if (!advanceToStore()) {
                        return false;
                    }
                }
            } while (!nodes.isEmpty() && !isConsistentNow(nodes));
        } catch (RuntimeException e) {
            markStaleAgain(read.nodes());
            throw e;
        }
        show(index, read);
        shown = version;
        return true;
    }

    private synchronized void markStaleAgain(LongHashSet nodes) {
        markStale(known, nodes);
    }

    private synchronized boolean isConsistentNow(LongHashSet read) {
        return isConsistent(read, stale);
    }

    /** Accounts for all commits of which any part has been visible so far. */
    private boolean advanceToStore() {
        database.awaitApplied();
        try (Tx tx = database.begin()) {
            LayerMetadata now = metadataNode.read(tx);
            return now != null && advanceTo(tx, now, false);
        }
    }

    private void show(DiskIndex index, RepeatedRead read) {
        List<NodeChange> changes = read.changes();
        if (state instanceof Scanned) {
            index.apply(changes, read.space());
            synchronized (this) {
                state = new Online(index);
            }
        } else if (!changes.isEmpty()) {
            apply(index, changes, read.space());
        }
    }
}
