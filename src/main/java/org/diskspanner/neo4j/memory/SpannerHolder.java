package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.index.SpannerFault;
import org.diskspanner.layer.live.DeferredSpanner;
import org.diskspanner.layer.live.HeapLimit;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.layer.live.SynchronousSpanner;
import org.diskspanner.neo4j.budget.HeapBudget;
import org.diskspanner.neo4j.budget.Reservation;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.RelationshipReconciler;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Builds, holds and discards one layer's spanner on the writer. A fault in the spanner discards it, but leaves the
 * index usable.
 *
 * <p>A build goes from {@code Absent} or {@code BuildFailed} through {@code Building} and {@code Comparing} to {@code
 * Ready}. A termination, or a fault in an update, leads back to {@code Absent}. A fault in a build leads to {@code
 * BuildFailed}, or to {@code Absent} for a manual layer.
 *
 * <p>Builds run concurrently with commits, and the building thread owns the spanner until it is ready. During an
 * alteration, that job owns a second spanner for the new config, the <em>successor</em>. Every change of state happens
 * under the layer's {@link Mutex}, which also guards the planning and applying of commits.
 */
public final class SpannerHolder {
    private sealed interface SpannerState {}

    private record Absent() implements SpannerState {}

    /** The last build has failed, so commits go on without writing relationships, and the background tries again. */
    private record BuildFailed(String cause) implements SpannerState {}

    private record Building() implements SpannerState {}

    /** The spanner is built, and is being compared with the stored relationships. */
    private record Comparing(DeferredSpanner spanner) implements SpannerState {}

    private record Ready(LiveSpanner spanner) implements SpannerState {}

    /** The layer's memory has been given up. */
    private record Closed() implements SpannerState {}

    private final Database database;
    private final Mutex mutex;
    private final Supplier<LayerMetadata> metadata;

    /** Held for the whole of a build, so that others who need the spanner wait for it. */
    private final ReentrantLock buildLock = new ReentrantLock();

    private volatile SpannerState state = new Absent();
    private volatile @Nullable DeferredSpanner successor;

    /** Creates an empty holder. {@code metadata} supplies the metadata of the latest commit known to the memory. */
    SpannerHolder(Database database, Mutex mutex, Supplier<LayerMetadata> metadata) {
        this.database = database;
        this.mutex = mutex;
        this.metadata = metadata;
    }

    /** The spanner if it is ready, and else null. */
    public @Nullable LiveSpanner current() {
        return state instanceof Ready ready ? ready.spanner() : null;
    }

    /** Why the last build has failed, or null if it has not. */
    @Nullable
    String failure() {
        return state instanceof BuildFailed failed ? failed.cause() : null;
    }

    /** The sum of some count of heap over the spanners. */
    long sum(ToLongFunction<LiveSpanner> bytes) {
        LiveSpanner first = spannerOf(state);
        LiveSpanner second = successor;
        return (first == null ? 0 : bytes.applyAsLong(first)) + (second == null ? 0 : bytes.applyAsLong(second));
    }

    /** The current spanner and the successor, if present. Both must be told when others write relationships. */
    private List<LiveSpanner> all() {
        List<LiveSpanner> all = new ArrayList<>(2);
        LiveSpanner first = spannerOf(state);
        LiveSpanner second = successor;
        if (first != null) {
            all.add(first);
        }
        if (second != null) {
            all.add(second);
        }
        return all;
    }

    private static @Nullable LiveSpanner spannerOf(SpannerState state) {
        return state instanceof Ready ready
                ? ready.spanner()
                : state instanceof Comparing comparing ? comparing.spanner() : null;
    }

    /** Closes the spanner of the old state. */
    private void enter(SpannerState next) {
        mutex.assertHeld();
        if (spannerOf(state) instanceof DeferredSpanner old) {
            old.close();
        }
        state = state instanceof Closed ? state : next;
    }

    /**
     * Builds the spanner unless it is ready, and compares it with the store. It may have been discarded again by the
     * time that this returns. A throw leaves the state {@code Absent} or {@code BuildFailed}.
     */
    void build(DiskIndex index, Progress progress) {
        progress.lock(buildLock);
        try {
            LayerMetadata known = mutex.<@Nullable LayerMetadata>get(progress, () -> {
                if (state instanceof Ready || state instanceof Closed) {
                    return null;
                }
                state = new Building();
                return metadata.get();
            });
            if (known != null) {
                buildAndCompare(index, known, progress);
            }
        } catch (RuntimeException | Error e) {
            abandonBuild(e);
            throw e;
        } finally {
            buildLock.unlock();
        }
    }

    /** Requires the build lock, so a state of {@code Building} or {@code Comparing} always refers to this build. */
    private void buildAndCompare(DiskIndex index, LayerMetadata known, Progress progress) {
        LayerConfig config = known.config();
        DeferredSpanner built;
        boolean wanted;
        try (Reservation room = HeapBudget.openForLongWork(database, config, progress)) {
            built = DeferredSpanner.build(config, index, room, progress);
            wanted = mutex.get(Progress.NONE, () -> {
                state = state instanceof Building ? new Comparing(built) : state;
                return state instanceof Comparing;
            });
        }
        if (!wanted) {
            built.close();
            return;
        }
        StoreComparison.compareAll(database, known, built, progress);
        if (!config.isDeferred()) {
            withRoom(built, room -> built.catchUp(room, progress)); // leaves little to do under the mutex
        }
        mutex.run(Progress.NONE, () -> {
            if (state instanceof Comparing) {
                state = new Ready(handOver(built));
            }
        });
    }

    private LiveSpanner handOver(DeferredSpanner built) {
        return built.config().isDeferred() ? built : withRoom(built, room -> SynchronousSpanner.takeOver(built, room));
    }

    /** Runs an update of a spanner with a reservation of heap that lasts until the spanner counts its growth itself. */
    private <T> T withRoom(LiveSpanner spanner, Function<HeapLimit, T> update) {
        try (Reservation room = HeapBudget.open(database, spanner.config())) {
            return update.apply(room);
        }
    }

    /** Ends a failed build. A manual layer needs no spanner, so its failure is not recorded in the state. */
    private void abandonBuild(Throwable cause) {
        mutex.run(Progress.NONE, () -> {
            if (state instanceof Building || state instanceof Comparing) {
                boolean lasting = !Refusal.isAboutTransaction(cause)
                        && !metadata.get().config().isManual();
                enter(lasting ? new BuildFailed(Activity.describe(cause)) : new Absent());
            }
        });
    }

    /** For the job that owns a spanner: lets it catch up, and discards it if that throws. Returns the changed nodes. */
    public long[] catchUp(DeferredSpanner spanner, Progress progress) {
        try {
            return spanner.isCaughtUp() ? new long[0] : withRoom(spanner, room -> spanner.catchUp(room, progress));
        } catch (RuntimeException | Error e) {
            discard(spanner);
            throw e;
        }
    }

    /** Whether any relationship is due to be written. If the spanner is behind, this builds one of its own to tell. */
    public boolean differsFromStore(DiskIndex index, Progress progress) {
        LiveSpanner spanner = current();
        if (spanner != null && spanner.isCaughtUp()) {
            return !spanner.dirtyNodes().isEmpty();
        }
        LayerMetadata known = metadata.get();
        try (Reservation room = HeapBudget.openForLongWork(database, known.config(), progress);
                DeferredSpanner own = DeferredSpanner.build(known.config(), index, room, progress)) {
            StoreComparison.compareAll(database, known, own, progress);
            return !own.dirtyNodes().isEmpty();
        }
    }

    /** Frees the spanner that a manual layer has kept, unless the mutex is taken. The caller holds the job lock. */
    void freeKeptSpanner() {
        mutex.tryRun(() -> {
            if (state instanceof Ready ready && ready.spanner().config().isManual()) {
                enter(new Absent());
            }
        });
    }

    /** For the owner of a spanner: frees it, unless another has taken its place. */
    @SuppressWarnings("ReferenceEquality")
    public void discard(LiveSpanner spanner) {
        mutex.run(Progress.NONE, () -> {
            if (current() == spanner) {
                enter(new Absent());
            }
        });
    }

    /** Frees all spanners for good. */
    void close() {
        enter(new Closed());
        closeSuccessor();
    }

    /**
     * Builds the spanner of the config that an alteration heads for, and compares it with the store. The commit that
     * switches to that config makes it the current one. {@link #endSuccessor} must follow in any case.
     */
    public DeferredSpanner buildSuccessor(LayerConfig target, DiskIndex index, Progress progress) {
        DeferredSpanner built;
        LayerMetadata known;
        try (Reservation room = HeapBudget.openForLongWork(database, target, progress)) {
            built = DeferredSpanner.build(target, index, room, progress);
            known = mutex.get(Progress.NONE, () -> {
                closeSuccessor();
                successor = built;
                return metadata.get();
            });
        }
        StoreComparison.compareAll(database, known, built, progress);
        return built;
    }

    /**
     * Frees the successor when an alteration ends. If the alteration did not switch configs, it may have added
     * relationships, so all disks are marked as possibly having surplus. A deferred spanner is discarded instead, because
     * those relationships may be at nodes that have stopped being disks without its ever having held them.
     */
    public void endSuccessor() {
        DeferredSpanner given = successor;
        if (given != null) {
            long[] nodes = given.config().construction().hasRelationships()
                    ? given.index().snapshot().disks().stream()
                            .mapToLong(Disk::id)
                            .toArray()
                    : new long[0];
            mutex.run(Progress.NONE, () -> {
                closeSuccessor();
                if (current() instanceof DeferredSpanner) {
                    enter(new Absent());
                }
            });
            all().forEach(spanner -> spanner.dirtyNodes().addSurplus(nodes));
        }
    }

    private void closeSuccessor() {
        mutex.assertHeld();
        DeferredSpanner given = successor;
        successor = null;
        if (given != null) {
            given.close();
        }
    }

    /** Makes the successor the current spanner, for the commit that has changed the config. */
    void switchToSuccessor() {
        mutex.assertHeld();
        DeferredSpanner next = successor;
        enter(new Absent());
        try {
            if (next != null && state instanceof Absent) {
                state = new Ready(handOver(next));
            }
        } catch (RuntimeException | Error e) {
            logLoss(e);
        } finally {
            successor = null;
        }
    }

    /** Tells every spanner that these nodes' relationships may be wrong, because something else has written them. */
    public void markWrong(long[] nodes) {
        all().forEach(spanner -> spanner.dirtyNodes().addWrong(nodes));
    }

    /**
     * Applies a commit that has written no relationships to the index, through the spanner if that is
     * synchronous. Throws only for a fault in the index.
     */
    void applyUnwritten(DiskIndex index, List<NodeChange> changes, @Nullable Space space) {
        mutex.assertHeld();
        if (current() instanceof SynchronousSpanner spanner) {
            long[] owners = null;
            try {
                owners = withRoom(spanner, room -> spanner.prepare(changes, space, room, Progress.NONE));
            } catch (RuntimeException | Error e) {
                lose(spanner, e);
            }
            if (owners != null) {
                spanner.dirtyNodes().addWrong(owners);
                commit(spanner);
                return;
            }
        }
        index.apply(changes, space);
    }

    /** Commits or undoes the update that the synchronous spanner prepared for a transaction. */
    void settle(RelationshipPlan.Immediate plan, boolean committed) {
        mutex.assertHeld();
        SynchronousSpanner spanner = plan.spanner();
        if (committed) {
            long[] wrong = RelationshipPlan.nodesOf(plan.wrong());
            long[] changed = RelationshipPlan.nodesOf(plan.changed());
            spanner.dirtyNodes().writtenByCommit(wrong, changed);
            DeferredSpanner next = successor;
            if (next != null) { // the commit has removed what was added at these nodes for the new config
                next.dirtyNodes().addWrong(wrong);
                next.dirtyNodes().addWrong(changed);
            }
            commit(spanner);
            return;
        }
        try {
            spanner.undo();
        } catch (RuntimeException | Error e) {
            lose(spanner, e);
        }
    }

    private void commit(SynchronousSpanner spanner) {
        try {
            spanner.commit();
        } catch (SpannerFault e) {
            lose(spanner, e);
        }
    }

    /**
     * Records that any relationship at these nodes may be wrong. A synchronous spanner compares them
     * with the store at once, because commits are refused while too many nodes are marked as wrong.
     */
    void checkRelationshipsAround(long[] nodes) {
        mutex.assertHeld();
        LayerMetadata known = metadata.get();
        if (!known.ownsType()) {
            return;
        }
        for (LiveSpanner spanner : all()) {
            try (Tx tx = database.begin()) {
                LongHashSet owners = new LongHashSet();
                new Relationships(tx, known.config(), known).addOwnersAround(nodes, owners);
                Arrays.stream(nodes)
                        .filter(node -> spanner.index().disk(node) != null)
                        .forEach(owners::add);
                if (spanner instanceof SynchronousSpanner) {
                    RelationshipReconciler reconciler = new RelationshipReconciler(tx, known.config());
                    for (long node : owners.toArray()) {
                        StoreComparison.compare(reconciler, spanner, spanner.wanted(node));
                    }
                } else {
                    spanner.dirtyNodes().addWrong(owners.toArray());
                }
            } catch (RuntimeException | OutOfMemoryError e) {
                // A batch may be changing these relationships. Whoever writes the nodes compares them under locks.
                spanner.dirtyNodes().addWrong(nodes);
            }
        }
    }

    private void lose(LiveSpanner spanner, Throwable cause) {
        discard(spanner);
        logLoss(cause);
    }

    private void logLoss(Throwable cause) {
        database.error("The spanner of " + metadata.get().config() + " is lost, and will be built again.", cause);
    }
}
