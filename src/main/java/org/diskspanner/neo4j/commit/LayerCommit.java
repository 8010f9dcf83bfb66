package org.diskspanner.neo4j.commit;

import com.carrotsearch.hppc.LongArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.diskspanner.config.Sync;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Locks;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.memory.CommitPlan;
import org.diskspanner.neo4j.memory.GuardedLayer;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Metadata;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterator;

/** One layer's part in a user's commit: takes the locks, has memory plan, writes the plan, and settles it. */
public final class LayerCommit {
    /** What is remembered of a layer's latest commits. */
    private record History(LoopBreaker loops, WipeWatch wipes) {}

    private static final Map<GuardedLayer, History> HISTORIES = Collections.synchronizedMap(new WeakHashMap<>());

    private final Database database;
    private final Tx tx;
    private final WriteSet writes;
    private final GuardedLayer layer;
    private final LayerChanges changes;
    private final boolean mayEnd;
    private @Nullable CommitPlan plan;
    private boolean ended;

    /** Takes no lock and writes nothing. */
    public LayerCommit(Database database, Tx tx, WriteSet writes, GuardedLayer layer) {
        this.database = database;
        this.tx = tx;
        this.writes = writes;
        this.layer = layer;
        this.changes = new LayerChanges(database, tx, writes, layer);
        this.mayEnd = changes.deletesMetadata()
                || (changes.deletesNodes() && history().wipes().mayBeWiping());
    }

    private History history() {
        return HISTORIES.computeIfAbsent(layer, key -> new History(new LoopBreaker(), new WipeWatch(database)));
    }

    boolean isEmpty() {
        return changes.isEmpty() && !mayEnd;
    }

    /** Whether the metadata node may go or be made anew. */
    boolean mayEnd() {
        return mayEnd;
    }

    /** For a layer that is born in this commit. */
    void adoptAllNodes() {
        try (ResourceIterator<Node> all =
                tx.api().findNodes(Label.label(layer.config().label()))) {
            all.forEachRemaining(node -> changes.nodes().add(Tx.idOf(node)));
        }
    }

    /**
     * Whether this is inside a commit that has the layer's lock, and can leave its relationships to the background. If
     * so, its disks have been checked.
     */
    boolean defer() {
        if (changes.deletesMetadata()
                || changes.linkedDeletions().length > 0
                || !changes.damaged().isEmpty()
                || !LayerLock.isInsideCommit(layer)) {
            return false;
        }
        Stamp stamp = layer.metadata().stamp(tx);
        new DiskReader(tx, layer.config(), stamp == null ? null : stamp.space()).read(changes.nodes());
        return true;
    }

    /** Whether this returns or throws, {@link #settle} must follow. */
    public void write() {
        if (!changes.cut().isEmpty() && !mayEnd && !layer.isIn(Phase.DROPPING)) {
            history().loops().check(tx, writes, layer.config(), changes.cut());
        }
        if (layer.config().sync() == Sync.BACKGROUND && !LayerLock.isInsideCommit(layer)) {
            unlinkDeletedDisks();
            lockRelinkedNodes();
        }
        Stamp stamp = changes.deletesMetadata() ? keepOrEnd() : lockOrEnd();
        if (stamp == null) {
            return;
        }
        unlinkDeletedDisks();
        if (stamp.phase() == Phase.DROPPING) {
            return;
        }
        try (JobProgress job = layer.job(tx::checkRunning)) {
            CommitPlan planned = layer.plan(
                    tx,
                    stamp,
                    stamp.phase() == Phase.ONLINE,
                    job,
                    memory -> memory.planCommit(tx, stamp, changes.nodes(), changes.damaged(), job));
            plan = planned;
            PlanWriter writer = new PlanWriter(tx, planned.config());
            writer.writeStamp(layer.metadata(), planned);
            writer.mendAll(planned);
        }
    }

    /** Tells memory how the commit ended. Never throws. */
    public void settle(boolean committed) {
        if (plan != null) {
            layer.settle(plan, committed);
        }
        if (committed && !changes.cut().isEmpty()) {
            history().loops().committed();
        }
        if (committed && ended) {
            database.info(layer.config() + " has ended, because its :SpannerLayer node was deleted with its disks.");
        }
    }

    /** The transaction has the layer's lock, since it has deleted the node. Null if the layer ends. */
    private @Nullable Stamp keepOrEnd() {
        if (history().wipes().endsLayer(tx, writes, layer, true)) {
            end();
            return null;
        }
        try (Tx before = database.begin()) {
            layer.metadata().recreate(tx, before);
        }
        return LayerLock.forCommit(tx, layer);
    }

    private @Nullable Stamp lockOrEnd() {
        Stamp stamp = LayerLock.forCommit(tx, layer);
        if (stamp != null && mayEnd && history().wipes().endsLayer(tx, writes, layer, false)) {
            Metadata.delete(tx.node(stamp.node()));
            end();
            return null;
        }
        return stamp;
    }

    private void end() {
        ended = true;
        LayerLock.excludeBackground(tx, layer);
        try (Tx before = database.begin()) {
            layer.relationships(before).scan(relationship -> {
                delete(Tx.idOf(relationship));
                return true;
            });
        }
    }

    /** This is what lets a plain DELETE work. */
    private void unlinkDeletedDisks() {
        Arrays.stream(changes.takeDangling()).forEach(this::delete);
        long[] deleted = changes.linkedDeletions();
        if (deleted.length > 0) {
            try (Tx before = database.begin()) {
                Relationships stored = layer.relationships(before);
                for (long node : deleted) {
                    stored.forEachAt(node, Direction.BOTH, found -> delete(Tx.idOf(found)));
                }
            }
        }
    }

    /** Neo4j would wait for these after the listener, when the layer's lock would hold up every other writer. */
    private void lockRelinkedNodes() {
        LongArrayList nodes = new LongArrayList();
        writes.forEachChangedNode(nodes::add);
        Locks locks = tx.locks();
        Arrays.stream(nodes.toArray())
                .filter(node -> !writes.changedNode(node))
                .sorted()
                .forEach(locks::lockNodeAsCommitWould);
    }

    private void delete(long relationship) {
        if (!writes.deletedRelationship(relationship)) {
            tx.relationship(relationship).delete();
        }
    }
}
