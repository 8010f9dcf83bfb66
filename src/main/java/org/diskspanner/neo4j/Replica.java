package org.diskspanner.neo4j;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.Drift;
import org.diskspanner.layer.LayerState;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.NodeQueue;
import org.diskspanner.layer.WantedEdges;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Journal;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * A layer's memory and where it stands against the store: at which version, with which commit under way. Its
 * {@link LiveLayer} guards it. Nothing in here waits for a Neo4j lock.
 */
final class Replica {
    /** A user's commit mends a drift of up to this many nodes on its way. */
    static final int DRIFT_PER_COMMIT = 20_000;

    private static final int RELATIONSHIPS_PER_BATCH = 10_000;

    private final Database database;
    private final LiveLayer layer;
    private final LayerConfig config;
    private final long writer = ThreadLocalRandom.current().nextLong();

    /** Nodes that committed here without memory taking part. */
    private final LongHashSet missed = new LongHashSet();

    /** Missed nodes that memory now has, and the journal not yet. */
    private final LongHashSet unannounced = new LongHashSet();

    private volatile @Nullable LayerState state;
    private volatile boolean behind;
    private volatile int drift;
    private long version;
    private @Nullable Prepared pending;

    /** Another machine has written, and its choice of edges may not be ours. */
    private boolean driftUnknown;

    Replica(Database database, LiveLayer layer) {
        this.database = database;
        this.layer = layer;
        this.config = layer.config();
    }

    /** Needs no guard, like the next two. */
    @Nullable
    LayerState state() {
        return state;
    }

    boolean isBehind() {
        return behind;
    }

    /** How many nodes wait to be written. */
    int backlog() {
        return drift;
    }

    /** Gives up the memory. One that is loaded after this call has the stamp's version. */
    void reset(long stampVersion) {
        state = null;
        pending = null;
        version = stampVersion;
        driftUnknown = false;
        missed.release();
        unannounced.release();
        note();
    }

    void install(LayerState loaded) {
        state = loaded;
        note();
    }

    void miss(long[] nodes) {
        missed.addAll(nodes);
        note();
    }

    private void note() {
        LayerState now = state;
        behind = !missed.isEmpty();
        drift = now == null ? 0 : now.drift().size() + unannounced.size();
    }

    /**
     * Brings memory to the stamp, or gives it up if the journal does not reach back.
     *
     * @param locked whether the caller has the layer's lock, so that a pending commit is over
     * @return false if a pending commit is in the way
     */
    boolean sync(Stamp stamp, boolean locked) {
        if (pending != null) {
            if (stamp.version() == pending.stamp.version() && stamp.writer() == writer) {
                committed(pending);
            } else if (locked) {
                rolledBack(pending); // terminated: it has lost its locks, and will never commit
            } else {
                return stamp.version() == version;
            }
        }
        if (state != null && (stamp.version() != version || !missed.isEmpty())) {
            catchUp(state, stamp);
        }
        return true;
    }

    private void catchUp(LayerState memory, Stamp stamp) {
        database.awaitApplied();
        try (Tx tx = database.begin()) {
            LongHashSet nodes = Journal.between(tx.node(layer.metadata().node()), version, stamp.version());
            if (nodes == null) {
                reset(stamp.version());
                return;
            }
            nodes.addAll(missed);
            DiskReader reader = new DiskReader(tx, config, spaceOf(stamp));
            List<NodeChange> changes = reader.read(nodes);
            long[] owners = memory.prepare(changes, reader.space(), Heap.limit(config, layer), Progress.NONE);
            memory.commit();
            // For a commit in the journal, its writer has stored the relationships. For a missed one nobody has.
            if (!missed.isEmpty()) {
                memory.drift().wrong().addAll(owners);
                unannounced.addAll(missed);
                missed.release();
            }
            driftUnknown |= stamp.version() != version && !config.construction().isCanonical();
            version = stamp.version();
            note();
        }
    }

    private @Nullable Space spaceOf(Stamp stamp) {
        return stamp.space() != null || state == null ? stamp.space() : state.space();
    }

    /**
     * Prepares a user's commit, after a {@link #sync} under the layer's lock.
     *
     * @param nodes the nodes whose disks it changes
     * @param damaged nodes at which it has deleted relationships of the layer
     */
    Prepared prepareCommit(Tx tx, Stamp stamp, LongHashSet nodes, long[] damaged, Progress progress) {
        DiskReader reader = new DiskReader(tx, config, spaceOf(stamp));
        List<NodeChange> changes = reader.read(nodes);
        Stamp next = new Stamp(stamp.phase(), stamp.version() + 1, writer, reader.space());
        LayerState memory = state;
        if (memory == null) {
            return new Prepared(layer, next, nodes.toArray(), false);
        }
        Drift drifted = driftOf(memory, progress);
        boolean online = stamp.phase() == Phase.ONLINE;
        if (online && drifted.size() > DRIFT_PER_COMMIT) {
            throw Refusal.tryAgain("The relationships of " + config + " are being repaired, and until then its disks"
                    + " cannot be written. spanner.list() shows the progress.");
        }
        Heap.checkCommit(config, changes.size());
        progress.begin("choosing edges", changes.size());
        long[] owners = memory.prepare(changes, reader.space(), Heap.limit(config, layer), progress);
        try {
            Heap.checkCommit(config, changes.size() + memory.preparedWrites());
        } catch (BadInputException e) {
            memory.undo();
            note();
            throw e;
        }
        Prepared prepared = begin(next, nodes);
        LongHashSet taken = new LongHashSet();
        if (online) {
            taken.addAll(drifted.wrong().removeAll());
            taken.addAll(drifted.surplus().removeAll());
        }
        for (long node : taken.toArray()) {
            prepared.drifted.add(memory.wantedEdges(node));
        }
        for (long[] some : List.of(owners, damaged)) {
            for (long node : some) {
                if (taken.add(node)) {
                    prepared.changed.add(memory.wantedEdges(node));
                }
            }
        }
        return prepared;
    }

    /** Prepares a commit that writes a part of the drift, all additions before any removal. The last ends a build. */
    Prepared prepareBatch(Stamp stamp, Progress progress) {
        LayerState memory = Objects.requireNonNull(state);
        Drift drifted = driftOf(memory, progress);
        boolean additions = !drifted.wrong().isEmpty();
        NodeQueue queue = additions ? drifted.wrong() : drifted.surplus();
        memory.prepare(List.of(), null, Heap.limit(config, layer), progress);
        List<WantedEdges> batch = new ArrayList<>();
        for (int size = 0; size < RELATIONSHIPS_PER_BATCH && !queue.isEmpty(); ) {
            batch.add(memory.wantedEdges(queue.remove()));
            size += Math.max(1, batch.get(batch.size() - 1).targets().size());
        }
        Phase phase = drifted.size() == 0 ? Phase.ONLINE : stamp.phase();
        Prepared prepared = begin(new Stamp(phase, stamp.version() + 1, writer, spaceOf(stamp)), new LongHashSet());
        prepared.drifted.addAll(batch);
        prepared.additionsOnly = additions && drifted.size() > 0;
        return prepared;
    }

    private Drift driftOf(LayerState memory, Progress progress) {
        if (driftUnknown) {
            Loader.findDrift(database, config, memory, progress);
            driftUnknown = false;
            note();
        }
        return memory.drift();
    }

    private Prepared begin(Stamp next, LongHashSet nodes) {
        LongHashSet announced = nodes.clone();
        announced.addAll(unannounced);
        pending = new Prepared(layer, next, announced.toArray(), true);
        return pending;
    }

    void committed(Prepared prepared) {
        if (!prepared.inMemory) {
            version = version == prepared.stamp.version() - 1 ? prepared.stamp.version() : version;
            miss(prepared.nodes);
        } else if (pending == prepared && state != null) {
            pending = null;
            state.commit();
            unannounced.release(); // no catch-up adds to it while a commit is pending
            state.drift().surplus().addAll(prepared.surplus.toArray());
            version = prepared.stamp.version();
            note();
        }
    }

    void rolledBack(Prepared prepared) {
        LayerState memory = state;
        if (pending == prepared && memory != null) {
            pending = null;
            memory.undo();
            prepared.drifted.forEach(wanted -> memory.drift().wrong().add(wanted.node()));
            note();
        }
    }
}
