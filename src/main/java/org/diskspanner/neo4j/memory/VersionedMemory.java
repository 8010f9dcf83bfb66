package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.UnaryOperator;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Sync;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.Drift;
import org.diskspanner.layer.HeapLimit;
import org.diskspanner.layer.LayerState;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Journal;
import org.diskspanner.neo4j.store.Mender;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Mark;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.neo4j.store.StoredConfig;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;

/**
 * A layer's memory and where it stands against the store: at which version, with which commit under way. It is for one
 * thread at a time, except where a method says otherwise.
 */
public final class VersionedMemory {
    /** A user's commit mends up to this many wrong nodes on its way. */
    static final int DRIFT_PER_COMMIT = 20_000;

    private final Database database;
    private final HeapShare share = new HeapShare();
    private final long writer = ThreadLocalRandom.current().nextLong();

    /** Nodes that committed here without memory taking part. */
    private final LongHashSet missed = new LongHashSet();

    /** Missed nodes that memory now has, and the journal not yet. */
    private final LongHashSet unannounced = new LongHashSet();

    private volatile LayerConfig config;
    private volatile long configVersion;
    private volatile @Nullable LayerState state;
    private volatile long version;
    private volatile Standing standing = new Standing(false, 0, 0, false);
    private @Nullable CommitPlan pending;
    private @Nullable Successor successor;

    /** Another machine has written, and may have chosen other edges, or not written them yet. */
    private boolean driftUnknown;

    /**
     * What any thread may know.
     *
     * @param behind whether there are missed nodes to take in
     * @param backlog how many nodes wait to be mended
     * @param wrong how many of them may lack a relationship, or have a false one
     * @param owesCommit whether it needs a commit under the layer's lock, even without any drift
     */
    public record Standing(boolean behind, int backlog, int wrong, boolean owesCommit) {}

    VersionedMemory(Database database, LayerConfig config, long configVersion) {
        this.database = database;
        this.config = config;
        this.configVersion = configVersion;
    }

    /** Safe for any thread, like the next four. */
    LayerConfig config() {
        return config;
    }

    @Nullable
    LayerState state() {
        return state;
    }

    Standing standing() {
        return standing;
    }

    HeapLimit limit() {
        return share.limit(config);
    }

    /** Whether {@link #sync} would have nothing to do. */
    boolean isAt(Stamp stamp) {
        return version == stamp.version() && configVersion == stamp.configVersion() && !standing.behind();
    }

    /** Gives up the memory. One that is loaded after this call has the stamp's version. */
    void reset(long stampVersion) {
        state = null;
        pending = null;
        version = stampVersion;
        driftUnknown = false;
        missed.release();
        unannounced.release();
        share.hold(null);
        note();
    }

    void install(LayerState loaded) {
        state = loaded;
        share.hold(loaded);
        note();
    }

    void miss(LongHashSet nodes) {
        missed.addAll(nodes);
        if (successor != null) {
            successor.hear(nodes, nodes);
        }
        note();
    }

    /** Null ends an alteration that has not switched over. Its relationships are then surplus. */
    void setSuccessor(@Nullable Successor next, boolean ownsType) {
        if (successor != null && next == null) {
            successor.release();
            if (state != null && ownsType) {
                state.drift().surplus().addAll(state.nodes());
            }
        }
        successor = next;
        note();
    }

    void note() {
        LayerState now = state;
        boolean owesCommit = !unannounced.isEmpty() || (driftUnknown && config.sync() == Sync.BACKGROUND);
        standing = new Standing(
                !missed.isEmpty(),
                now == null ? 0 : now.drift().size(),
                now == null ? 0 : now.drift().wrong().size(),
                owesCommit);
    }

    /**
     * Brings memory to the stamp, or gives it up if the journal does not reach back.
     *
     * @param locked whether the caller has the layer's lock, so that a pending commit is over
     * @return false if a pending commit is in the way
     */
    boolean sync(Stamp stamp, boolean locked) {
        if (stamp.configVersion() != configVersion) {
            reconfigure(stamp);
        }
        if (pending != null) {
            if (stamp.version() == pending.stamp().version() && stamp.writer() == writer) {
                committed(pending);
            } else if (locked) {
                rolledBack(pending); // terminated: it has lost its locks, and will never commit
            } else {
                return stamp.version() == version;
            }
        }
        if (successor != null && stamp.version() != version && stamp.writer() != writer) {
            successor.spoil();
        }
        if (state != null && (stamp.version() != version || !missed.isEmpty())) {
            catchUp(state, stamp);
        }
        return true;
    }

    private void reconfigure(Stamp stamp) {
        Successor next = successor;
        if (next != null && next.takesOverAt(stamp)) {
            // Readers must find a memory at every moment.
            config = next.config();
            pending = null;
            version = stamp.version();
            driftUnknown = false;
            successor = null;
            missed.addAll(next.unheeded());
            next.release();
            install(next.state());
        } else {
            database.awaitApplied();
            try (Tx tx = database.begin()) {
                config = StoredConfig.read(tx.node(stamp.node()));
            }
            reset(stamp.version());
        }
        configVersion = stamp.configVersion();
    }

    private void catchUp(LayerState memory, Stamp stamp) {
        database.awaitApplied();
        try (Tx tx = database.begin()) {
            LongHashSet nodes = Journal.between(tx.node(stamp.node()), version, stamp.version());
            if (nodes == null) {
                reset(stamp.version());
                return;
            }
            nodes.addAll(missed);
            DiskReader reader = new DiskReader(tx, config, spaceOf(stamp));
            long[] owners = memory.prepare(reader.read(nodes), reader.space(), limit(), Progress.NONE);
            memory.commit();
            // For a commit in the journal, its writer stores the relationships. For a missed one nobody does.
            if (!missed.isEmpty() && Relationships.areOwned(config, stamp)) {
                memory.drift().wrong().addAll(owners);
                LongHashSet suspects = withSurplusOwners(tx, stamp, memory, missed, missed);
                Mender mender = new Mender(tx, config);
                Arrays.stream(suspects.toArray()).forEach(node -> Loader.noteDrift(mender, memory, node));
            }
            unannounced.addAll(missed);
            missed.release();
            driftUnknown |= stamp.version() != version
                    && (!config.construction().isCanonical() || config.sync() == Sync.BACKGROUND);
            version = stamp.version();
            note();
        }
    }

    private @Nullable Space spaceOf(Stamp stamp) {
        return stamp.space() != null || state == null ? stamp.space() : state.space();
    }

    /** Memory knows nothing of surplus relationships, so those at a changed disk must be found in the store. */
    private LongHashSet withSurplusOwners(Tx tx, Stamp stamp, LayerState memory, LongHashSet known, LongHashSet disks) {
        LongHashSet owners = known.clone();
        if (stamp.has(Mark.SWEEPING) || !memory.drift().surplus().isEmpty()) {
            Relationships stored = new Relationships(tx, config, stamp);
            for (long node : disks.toArray()) {
                if (tx.hasNode(node)) {
                    stored.forEachAt(node, Direction.BOTH, found -> owners.add(Relationships.start(found)));
                }
            }
        }
        return owners;
    }

    /**
     * Plans a user's commit, after a {@link #sync} under the layer's lock. If this throws, memory is as it was.
     *
     * @param nodes the nodes whose disks it changes
     * @param damaged nodes at which it has created, edited or deleted relationships of the layer
     */
    public CommitPlan planCommit(Tx tx, Stamp stamp, LongHashSet nodes, LongHashSet damaged, Progress progress) {
        DiskReader reader = new DiskReader(tx, config, spaceOf(stamp));
        List<NodeChange> changes = reader.read(nodes);
        Stamp next = stamp.next(writer, reader.space());
        LayerState memory = state;
        if (memory == null) {
            CommitPlan plan = CommitPlan.of(config, stamp, next, nodes, null, null);
            plan.later().addAll(damaged);
            return announce(plan);
        }
        boolean now = config.sync() == Sync.COMMIT;
        boolean mendsDrift = now && stamp.phase() == Phase.ONLINE;
        if (mendsDrift && driftOf(memory, stamp, progress).wrong().size() > DRIFT_PER_COMMIT) {
            throw Refusal.tryAgain("The relationships of " + config + " are being repaired, and until then its disks"
                    + " cannot be written. spanner.list() shows the progress.");
        }
        HeapShare.checkCommit(config, changes.size());
        LongHashSet suspects = withSurplusOwners(tx, stamp, memory, damaged, nodes);
        progress.begin("choosing edges", changes.size());
        long[] owners;
        try {
            owners = memory.prepare(changes, reader.space(), limit(), progress);
        } finally {
            note(); // an undo may have left drift
        }
        CommitPlan plan =
                begin(stamp, next, nodes, mendsDrift ? memory.drift().takeAllWrong(memory::wantedEdges) : null);
        boolean planned = false;
        try {
            if (now) {
                HeapShare.checkCommit(config, changes.size() + memory.preparedWrites());
                listWanted(plan, memory, suspects, owners);
            } else {
                plan.later().addAll(owners);
                plan.later().addAll(suspects);
            }
            planned = true;
        } finally {
            if (!planned) {
                rolledBack(plan);
            }
        }
        return announce(plan);
    }

    private static void listWanted(CommitPlan plan, LayerState memory, LongHashSet suspects, long[] owners) {
        LongHashSet listed = plan.touched();
        for (long node : suspects.toArray()) {
            if (listed.add(node)) {
                plan.suspect().add(memory.wantedEdges(node));
            }
        }
        for (long node : owners) {
            if (listed.add(node)) {
                plan.changed().add(memory.wantedEdges(node));
            }
        }
    }

    /**
     * Plans a commit of the plugin's own, after a {@link #sync} under the layer's lock.
     *
     * @param relationships about how many it is to mend, which may be none
     * @param change what it does to the stamp
     */
    public CommitPlan planBatch(Stamp stamp, long relationships, UnaryOperator<Stamp> change, Progress progress) {
        Stamp next = change.apply(stamp.next(writer, spaceOf(stamp)));
        LayerState memory = state;
        if (memory == null) {
            return CommitPlan.of(config, stamp, next, new LongHashSet(), null, null);
        }
        Drift drift = driftOf(memory, stamp, progress);
        memory.prepare(List.of(), null, limit(), progress);
        return announce(begin(stamp, next, new LongHashSet(), drift.takeInOrder(relationships, memory::wantedEdges)));
    }

    private Drift driftOf(LayerState memory, Stamp stamp, Progress progress) {
        if (driftUnknown) {
            Loader.findDrift(database, config, stamp, memory, progress);
            driftUnknown = false;
            note();
        }
        return memory.drift();
    }

    private CommitPlan begin(Stamp found, Stamp next, LongHashSet nodes, Drift.@Nullable Portion drifted) {
        LongHashSet announced = nodes.clone();
        announced.addAll(unannounced);
        pending = CommitPlan.of(config, found, next, announced, state, drifted);
        return pending;
    }

    private CommitPlan announce(CommitPlan plan) {
        if (successor != null) {
            successor.hear(plan.nodes(), plan.touched());
        }
        return plan;
    }

    @SuppressWarnings("ReferenceEquality") // a plan is one commit's, whatever it holds
    private boolean isPending(CommitPlan plan) {
        return pending == plan;
    }

    void committed(CommitPlan plan) {
        LayerState memory = plan.memory();
        if (memory == null) {
            version = version == plan.found().version() ? plan.stamp().version() : version;
            miss(plan.nodes());
            miss(plan.later());
        } else if (isPending(plan)) {
            pending = null;
            memory.commit();
            unannounced.release(); // no catch-up adds to it while a commit is pending
            memory.drift().wrong().addAll(plan.later().toArray());
            if (plan.drifted() != null) {
                memory.drift().settle(plan.drifted(), true);
            }
            note();
            version = plan.stamp().version();
        }
    }

    void rolledBack(CommitPlan plan) {
        LayerState memory = plan.memory();
        if (memory != null && isPending(plan)) {
            pending = null;
            memory.undo();
            if (plan.drifted() != null) {
                memory.drift().settle(plan.drifted(), false);
            }
            note();
        }
    }
}
