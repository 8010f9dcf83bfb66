package org.diskspanner.neo4j.calls;

import java.util.Objects;
import java.util.function.BiFunction;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.CommittedDisks;
import org.diskspanner.layer.LayerState;
import org.diskspanner.layer.LayerView;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.neo4j.Admin;
import org.diskspanner.neo4j.LiveLayer;
import org.diskspanner.neo4j.OwnWrites;
import org.diskspanner.neo4j.TxNotes;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.TxWrites;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/** One layer as one caller sees it: the committed disks, and the caller's own uncommitted writes. */
final class Sight {
    private final Caller caller;
    private final Tx tx;

    /** Exactly one of these two is there: the default layer has a stand-in until its first insert commits. */
    private final @Nullable LiveLayer layer;

    private final @Nullable LayerState standIn;

    /** Null means the default layer. */
    Sight(Caller caller, @Nullable String name) {
        this.caller = caller;
        this.tx = caller.tx();
        String wanted = Objects.requireNonNullElse(name, LayerConfig.DEFAULT_NAME);
        LiveLayer found = caller.layers().catalog().find(wanted);
        boolean mayBeNew = found == null && wanted.equals(LayerConfig.DEFAULT_NAME) && tx.hasWrites();
        this.standIn = mayBeNew ? TxNotes.of(tx.writes()).defaultLayer() : null;
        this.layer =
                found == null && standIn == null ? caller.layers().catalog().named(wanted) : found;
    }

    LayerConfig config() {
        return layer == null ? Admin.DEFAULT_LAYER : layer.config();
    }

    /** The space that a committed disk has fixed, if one has. */
    @Nullable
    Space fixedSpace() {
        Stamp stamp = layer == null ? null : layer.stamp();
        return stamp == null ? null : stamp.space();
    }

    /** For calls that tell of the layer as a whole. */
    Sight whole() {
        if (layer != null) {
            caller.checkVisible(layer);
        }
        return this;
    }

    /** For calls that use the stored relationships. */
    Sight withRelationships(String procedure) {
        if (!config().construction().hasRelationships()) {
            throw new BadInputException(procedure + " needs relationships, and " + config() + " has construction"
                    + " 'connectivity', which stores none. Create a layer with construction 'cone' for it.");
        }
        return this;
    }

    /** Whether the edges in memory are the stored relationships. */
    boolean memoryIsStored() {
        return layer != null && config().construction().isCanonical() && layer.backlog() == 0;
    }

    boolean isBeingRepaired() {
        return layer != null && layer.isBeingRepaired();
    }

    /** Refuses a view that has the caller's uncommitted disks, for which there are no relationships yet. */
    static CommittedDisks committed(LayerView view, String procedure) {
        if (view instanceof CommittedDisks committed) {
            return committed;
        }
        throw new BadInputException(procedure + " uses the stored relationships, which are written at commit, and"
                + " this transaction has changed disks. Commit first.");
    }

    /** Whether the caller may read this disk. */
    boolean mayRead(Disk disk) {
        return new DiskReader(tx, config(), null).read(disk.id()).disk() != null;
    }

    boolean connected(Node a, Node b) {
        Boolean committed = (layer == null || tx.hasWrites())
                ? null
                : layer.online(caller.layers().epoch(), tx).connected(tx.idOfOwn(a), tx.idOfOwn(b));
        return committed != null
                ? committed
                : read((view, disks) -> view.componentId(disks[0]) == view.componentId(disks[1]), a, b);
    }

    /** Runs a query, which gets the disks of the nodes and must not return null. Commits wait while it runs. */
    <T> T read(BiFunction<LayerView, Disk[], T> query, Node... nodes) {
        long[] ids = new long[nodes.length];
        for (int i = 0; i < ids.length; i++) {
            ids[i] = tx.idOfOwn(nodes[i]);
        }
        T answer = tryRead(query, ids);
        if (answer == null) {
            // A node can be seen a moment before its commit reaches memory.
            caller.layers().database().awaitApplied();
            answer = tryRead(query, ids);
        }
        if (answer == null) {
            throw whyNoDisk(ids);
        }
        return answer;
    }

    /** Null if one of the nodes is no disk. */
    private <T> @Nullable T tryRead(BiFunction<LayerView, Disk[], T> query, long[] ids) {
        LayerState state = layer == null
                ? Objects.requireNonNull(standIn)
                : layer.online(caller.layers().epoch(), tx);
        OwnWrites own = tx.hasWrites() ? ownWrites(ids) : null;
        return state.<@Nullable T>read(committed -> {
            LayerView view = own == null ? committed : own.over(committed);
            Disk[] disks = new Disk[ids.length];
            for (int i = 0; i < ids.length; i++) {
                Disk disk = view.disk(ids[i]);
                if (disk == null) {
                    return null;
                }
                disks[i] = disk;
            }
            return query.apply(view, disks);
        });
    }

    private OwnWrites ownWrites(long[] ids) {
        TxWrites writes = tx.writes();
        OwnWrites own = TxNotes.of(writes).ownWrites(config());
        own.refresh(tx, writes, fixedSpace(), ids);
        return own;
    }

    private RuntimeException whyNoDisk(long[] ids) {
        for (long id : ids) {
            boolean deletedHere = tx.hasWrites() && tx.writes().deletedNode(id);
            if (id >= 0 && !deletedHere && !tx.hasNode(id)) {
                continue;
            }
            NodeChange node = id < 0 ? NodeChange.gone(id) : new DiskReader(tx, config(), fixedSpace()).read(id);
            if (node.disk() == null && (id < 0 || deletedHere || tx.hasNode(id))) {
                String reason = deletedHere
                        ? "it was deleted"
                        : node.labelled()
                                ? "it needs all of the properties " + Text.show(config().properties())
                                : "it lacks the label " + Text.show(config().label());
                return new BadInputException("Node " + id + " is no disk of " + config() + ": " + reason + ".");
            }
        }
        return Refusal.tryAgain("Another transaction has just changed or deleted a disk of " + config() + ".");
    }
}
