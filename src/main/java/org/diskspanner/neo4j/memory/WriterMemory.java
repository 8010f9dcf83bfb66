package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.live.DirtyNodes;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.layer.live.SynchronousSpanner;
import org.diskspanner.neo4j.budget.Reservation;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Flag;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.neo4j.store.LoadCounter;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * A layer's memory on the cluster member that writes the database. It holds the index, which each commit updates, and
 * the spanner. It starts empty, and reuses nothing from an earlier writer.
 *
 * <p>A commit is <em>pending</em> from when it is planned, under the layer's lock, until {@link #settle} learns its
 * outcome. At most one commit is pending. The threading rule is that of {@link LayerMemory}.
 */
public final class WriterMemory extends LayerMemory {
    /**
     * How many progress reports of a spanner update ignore a termination. Interrupting an update forces a rebuild of
     * the spanner, so a short one, of a fraction of a second, runs to its end and is then undone.
     */
    private static final int REPORTS_BEFORE_STOPPING = 128;

    /** Tells this writer's commits from all others, and tells followers when the writer has changed. */
    private final long writer = ThreadLocalRandom.current().nextLong();

    private final SpannerHolder spanners;

    /** Nodes of commits that the listener did not see, and that are not in the journal yet. Copied on write. */
    private volatile LongHashSet missed = new LongHashSet();

    private @Nullable CommitPlan pending;

    WriterMemory(Database database, MetadataNode metadataNode, LayerMetadata metadata, Mutex mutex) {
        super(database, metadataNode, metadata, mutex);
        this.spanners = new SpannerHolder(database, mutex, this::known);
    }

    @Override
    long heapBytes(ToLongFunction<LiveSpanner> ofSpanner) {
        return super.heapBytes(ofSpanner) + spanners.sum(ofSpanner);
    }

    /** May be called from any thread. */
    SpannerHolder spanners() {
        return spanners;
    }

    /** Whether other members have yet to hear of this writer, or of missed nodes. May be called from any thread. */
    boolean mustAnnounce() {
        return known().writer() != writer || !missed.isEmpty();
    }

    @Override
    boolean advanceTo(Tx tx, LayerMetadata now, boolean locked) {
        mutex.assertHeld();
        CommitPlan plan = pending;
        if (plan != null && now.version() == plan.metadata().version() && now.writer() == writer) {
            settle(plan, true);
        } else if (plan != null && locked) {
            settle(plan, false); // it was terminated: it has lost its locks, and will never commit
        } else if (plan != null) {
            return true; // the pending commit may be partly visible in the store
        }
        return now.version() == known().version();
    }

    /** No commit begins under the mutex, so the stale nodes soon run out. */
    @Override
    boolean isConsistent(LongHashSet read, LongHashSet staleSince) {
        return staleSince.isEmpty();
    }

    @Override
    boolean canApply() {
        return pending == null || index() == null;
    }

    @Override
    void close() {
        super.close();
        spanners.close();
    }

    /** Takes note of nodes that have committed unseen by the listener. */
    void recordMissed(LongHashSet nodes) {
        mutex.assertHeld();
        LongHashSet more = missed.clone(); // a pending commit announces the set that it has found
        more.addAll(nodes);
        missed = more;
        markStaleUnversioned(nodes);
    }

    /**
     * On the writer, stale nodes come from commits that the listener missed, so their relationships are checked too.
     */
    @Override
    void apply(DiskIndex index, List<NodeChange> changes, @Nullable Space space) {
        spanners.applyUnwritten(index, changes, space);
        spanners.checkRelationshipsAround(
                changes.stream().mapToLong(NodeChange::id).toArray());
    }

    /**
     * Plans a user's commit, under the layer's lock. If this throws, the index is as it was.
     *
     * @param nodes the nodes whose disks it changes
     * @param wrong nodes at which it has created, edited or deleted relationships of the layer
     * @param room gets the heap that the commit adds, and must stay open until the commit is settled
     */
    public CommitPlan planCommit(
            Tx tx, LayerMetadata found, LongHashSet nodes, LongHashSet wrong, Reservation room, Progress progress) {
        mutex.assertHeld();
        DiskIndex index = index();
        DiskReader reader = new DiskReader(tx, found.config(), index == null ? found.space() : index.space());
        List<NodeChange> changes = reader.read(nodes);
        LayerMetadata next = found.next(writer, reader.space());
        if (next.has(Flag.REMADE) && changes.stream().anyMatch(NodeChange::labelled)) {
            next = next.with(Flag.REMADE, false);
        }
        LiveSpanner spanner = spanners.current();
        long addedLoad = admit(tx, found.config(), changes, room);
        RelationshipPlan relationships = spanner instanceof SynchronousSpanner synchronous
                ? prepare(
                        synchronous,
                        wrongNodes(tx, found, synchronous, changes, wrong),
                        changes,
                        reader.space(),
                        room,
                        progress)
                : new RelationshipPlan.Deferred(wrong);
        pending = new CommitPlan(found, next, changes, addedLoad, missed, relationships);
        return pending;
    }

    /**
     * Reserves the heap that a commit adds to the index, and to a spanner that takes the commit later. Returns how much
     * more heap it takes to load the layer afterwards. A commit that adds nothing is never refused.
     */
    private long admit(Tx tx, LayerConfig config, List<NodeChange> changes, Reservation room) {
        DiskIndex index = index();
        long addedLoad = index != null ? index.loadBytesAdded(changes) : guessAddedLoad(tx, config, changes);
        if (addedLoad > 0) {
            room.admitNodes(addedLoad);
        }
        long ofIndex = index != null ? index.heapBytesAdded(changes) : addedLoad;
        if (ofIndex > 0) {
            room.addDisks(ofIndex);
        }
        int growth = index == null || config.isManual() ? 0 : index.growth(changes);
        if (index != null && growth > 0) {
            LiveSpanner spanner = spanners.current();
            room.reserve(
                    spanner == null
                            ? LiveSpanner.typicalHeapBytes(growth)
                            : spanner.growthTo((long) index.size() + growth) - spanner.growthTo(index.size()));
        }
        return addedLoad;
    }

    /** Without an index the old disks are unknown, so only new nodes count, each as the mean of the written ones. */
    private static long guessAddedLoad(Tx tx, LayerConfig config, List<NodeChange> changes) {
        double mean = changes.stream()
                .filter(NodeChange::labelled)
                .mapToLong(new LoadCounter()::bytesOf)
                .average()
                .orElse(0);
        return (long) (mean * tx.writes().labelGrowth(config.label()));
    }

    /** The nodes at which a commit must check every relationship, because any may be wrong. */
    private static LongHashSet wrongNodes(
            Tx tx, LayerMetadata found, SynchronousSpanner spanner, List<NodeChange> changes, LongHashSet byUser) {
        DirtyNodes dirty = spanner.dirtyNodes();
        LongHashSet wrong = byUser.clone();
        if (found.phase() == Phase.ONLINE) {
            if (dirty.wrongCount() > RelationshipPlan.MOST_WRONG_NODES) {
                throw Refusal.tryAgain("The relationships of " + found.config() + " are being repaired, and until then"
                        + " its disks cannot be written. spanner.list() shows the progress.");
            }
            wrong.addAll(dirty.wrongNodes());
        }
        if (found.has(Flag.SWEEPING) || dirty.hasSurplus()) {
            // The spanner does not know the surplus relationships, so those at a changed disk come from the store.
            new Relationships(tx, found.config(), found)
                    .addOwnersAround(changes.stream().mapToLong(NodeChange::id).toArray(), wrong);
        }
        return wrong;
    }

    /** Lets the spanner take a commit's changes. If this throws, the spanner is as it was, or else discarded. */
    private RelationshipPlan prepare(
            SynchronousSpanner spanner,
            LongHashSet wrong,
            List<NodeChange> changes,
            @Nullable Space space,
            Reservation room,
            Progress progress) {
        progress.begin("choosing edges", changes.size());
        AtomicInteger reports = new AtomicInteger();
        Progress lateToStop = Progress.checking(() -> {
            if (reports.incrementAndGet() > REPORTS_BEFORE_STOPPING) {
                progress.checkCancelled();
            }
        });
        boolean prepared = false;
        try {
            long[] owners = spanner.prepare(changes, space, room, lateToStop);
            prepared = true;
            room.releaseReserved();
            return new RelationshipPlan.Immediate(
                    spanner,
                    wantedAt(Arrays.stream(owners).filter(node -> !wrong.contains(node)), spanner),
                    wantedAt(Arrays.stream(wrong.toArray()), spanner));
        } catch (RuntimeException | Error e) {
            if (prepared || spanner.isBroken()) {
                spanners.discard(spanner);
            }
            throw e;
        }
    }

    /** In the order of the nodes' ids, which is that of the store. */
    private static List<WantedEdges> wantedAt(LongStream nodes, LiveSpanner spanner) {
        return nodes.sorted().mapToObj(spanner::wanted).toList();
    }

    /** Plans a commit of the plugin's own that changes no disk, under the layer's lock. */
    public CommitPlan planMetadata(LayerMetadata found, UnaryOperator<LayerMetadata> change) {
        mutex.assertHeld();
        DiskIndex index = index();
        LayerMetadata next = change.apply(found.next(writer, index == null ? null : index.space()));
        pending = new CommitPlan(found, next, List.of(), 0, missed, new RelationshipPlan.Deferred(new LongHashSet()));
        return pending;
    }

    /** Applies a planned commit, or undoes it, unless it is settled already. Throws only for a fault in the index. */
    @SuppressWarnings("ReferenceEquality") // a plan is one commit's, and a set is replaced whenever it grows
    void settle(CommitPlan plan, boolean committed) {
        mutex.assertHeld();
        if (pending != plan) {
            return;
        }
        pending = null;
        if (committed && plan.missed() == missed && !missed.isEmpty()) {
            missed = new LongHashSet();
        }
        DiskIndex index = index();
        if (index == null) {
            if (committed) {
                markStale(plan.metadata(), LongHashSet.from(plan.journal()));
                addUnread(plan.addedLoad());
            }
            return;
        }
        if (plan.relationships() instanceof RelationshipPlan.Immediate immediate) {
            spanners.settle(immediate, committed);
        } else if (committed && plan.relationships() instanceof RelationshipPlan.Deferred deferred) {
            boolean anyDisk = plan.changes().stream().anyMatch(change -> change.disk() != null);
            spanners.applyUnwritten(
                    index, plan.changes(), anyDisk ? plan.metadata().space() : null);
            spanners.markWrong(deferred.wrong().toArray());
        }
        if (committed) {
            markApplied(plan.metadata());
            if (!plan.metadata().config().equals(plan.found().config())) {
                spanners.switchToSuccessor();
            }
        }
    }
}
