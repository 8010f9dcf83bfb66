package org.diskspanner.neo4j.calls;

import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.diskspanner.config.DiskParser;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.index.CommittedView;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.index.DiskView;
import org.diskspanner.layer.index.LayerView;
import org.diskspanner.layer.index.PinnedCommit;
import org.diskspanner.layer.index.TransactionIndex;
import org.diskspanner.neo4j.commit.TransactionMemo;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.UncommittedDisks;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.query.Searches;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/**
 * One layer as one caller sees it: the committed disks, overlaid with the caller's own uncommitted writes. All queries
 * read a layer through this class. Use it on the caller's thread only.
 */
final class CallerView {

    /** A query that can get a {@link PinnedCommit} from {@code pin}. If it does, it must ensure that that is closed. */
    interface PinningQuery<T> {
        T ask(LayerView view, Disk[] disks, Supplier<PinnedCommit> pin);
    }

    private final Caller caller;
    private final Tx tx;

    /** Null for a default layer that the caller's first insert has yet to commit. */
    private final @Nullable OpenLayer layer;

    /** The empty index of such a default layer. Null if there is a layer. */
    private final @Nullable DiskIndex uncommittedLayer;

    /** A null name means the default layer. */
    CallerView(Caller caller, @Nullable String name) {
        this.caller = caller;
        this.tx = caller.tx();
        String wanted = Objects.requireNonNullElse(name, LayerConfig.DEFAULT_NAME);
        OpenLayer found = caller.layers().catalog().find(wanted);
        boolean mayBeNew = found == null && wanted.equals(LayerConfig.DEFAULT_NAME) && tx.hasWrites();
        this.uncommittedLayer = mayBeNew ? TransactionMemo.of(tx.writes()).defaultLayer() : null;
        this.layer = found == null && uncommittedLayer == null
                ? caller.layers().catalog().named(wanted)
                : found;
    }

    LayerConfig config() {
        return layer == null ? LayerConfig.DEFAULT : layer.config();
    }

    /**
     * The space in which new disks must lie, or null if any will do. It is that of the committed disks, or while the
     * index is not loaded, the one that the metadata records.
     */
    @Nullable
    Space fixedSpace() {
        DiskIndex index = layer == null ? uncommittedLayer : layer.status().index();
        return index != null
                ? index.space()
                : Objects.requireNonNull(layer).metadata().space();
    }

    /**
     * Runs work that parses a new disk in the layer's space. The metadata records a space even after the last disk has
     * gone. So if the work throws before the index is loaded, this waits for the index and tries again.
     */
    <T> T inSpace(Function<@Nullable Space, T> parse) {
        try {
            return parse.apply(fixedSpace());
        } catch (BadInputException e) {
            if (layer == null || !layer.status().awaitsLoad()) {
                throw e;
            }
            return parse.apply(layer.online(tx).space());
        }
    }

    /** Refuses a caller who may not read the metadata node, as calls about the layer as a whole must. */
    CallerView whole() {
        if (layer != null) {
            caller.checkVisible(layer);
        }
        return this;
    }

    /** Returns this view, or throws an error that names the procedure if the layer stores no relationships. */
    CallerView withRelationships(String procedure) {
        if (!config().construction().hasRelationships()) {
            throw new BadInputException(procedure + " needs relationships, and " + config() + " has construction"
                    + " 'connectivity', which stores none. Create a layer with construction 'cone' for it.");
        }
        return this;
    }

    /** Whether the edges in memory are the stored relationships, and the caller sees all of them. */
    boolean memoryIsStored() {
        return config().construction().isCanonical()
                && !config().isDeferred()
                && (layer == null || layer.isWriter())
                && !mayLag()
                && !tx.hasWrites()
                && mayReadAll();
    }

    boolean mayLag() {
        return layer != null && layer.status().mayLag();
    }

    /**
     * With {@code sync: 'commit'}, waits until the writer has built its spanner and compared it with the store. Throws
     * if the spanner cannot be built, since commits then write no relationships.
     */
    void awaitSpanner() {
        if (layer != null && layer.status().spanner() == null && !config().isDeferred()) {
            layer.online(tx);
            if (layer.status().awaitsSpanner()) {
                try (JobProgress job = layer.job(tx::checkRunning)) {
                    layer.tryBuildSpanner(job);
                }
            }
            String failure = layer.status().spannerFailure();
            if (failure != null) {
                throw new BadInputException("The relationships of " + config() + " do not follow its disks: " + failure
                        + " spanner.route answers all the same.");
            }
        }
    }

    boolean isBeingRepaired() {
        return layer != null && layer.status().isBeingRepaired();
    }

    /** Refuses a view that has the caller's uncommitted disks, for which there are no relationships yet. */
    static CommittedView committed(LayerView view, String procedure) {
        if (view instanceof CommittedView committed) {
            return committed;
        }
        throw new BadInputException(procedure + " uses the stored relationships, which are written at commit, and"
                + " this transaction has changed disks. Commit first.");
    }

    /** Tells whether the caller may read a disk. Looks into the store only for a caller whose rights are limited. */
    Predicate<Disk> readable() {
        if (mayReadAll()) {
            return disk -> true;
        }
        DiskReader reader = new DiskReader(tx, config(), null);
        return disk -> reader.read(disk.id()).disk() != null;
    }

    boolean mayReadAll() {
        return tx.mayReadAll(config().label(), config().properties());
    }

    /**
     * Runs a search over the disks that the caller may read. Terminating the caller stops it. Do not call this inside
     * {@link #read}, where it would block commits.
     */
    <T> T search(DiskSnapshot snapshot, Function<Searches, T> question) {
        return search(snapshot, readable(), question);
    }

    /** Like {@link #search(DiskSnapshot, Function)}, whatever the caller may read. */
    <T> T searchAll(DiskSnapshot snapshot, Function<Searches, T> question) {
        return search(snapshot, disk -> true, question);
    }

    private <T> T search(DiskSnapshot snapshot, Predicate<Disk> visible, Function<Searches, T> question) {
        try (JobProgress job = caller.job(config())) {
            return question.apply(new Searches(snapshot, visible, job));
        }
    }

    /** The checked coordinates of a location among the disks of a snapshot. */
    double[] location(DiskSnapshot snapshot, Object value) {
        Space space = snapshot.size() > 0 ? snapshot.space() : fixedSpace();
        return new DiskParser(config(), space).location(Objects.requireNonNull(DiskReader.plain(value)));
    }

    /** The layer's relationships, as the caller sees them. */
    Relationships relationships() {
        return new Relationships(tx, config(), null);
    }

    /** Whether two nodes are connected, or null if one of them is no disk. */
    @Nullable
    Boolean connected(Node a, Node b) {
        Boolean committed =
                (layer == null || tx.hasWrites()) ? null : layer.online(tx).connected(tx.idOfOwn(a), tx.idOfOwn(b));
        return committed != null ? committed : readOrNull((view, disks) -> view.connected(disks[0], disks[1]), a, b);
    }

    /** Runs a query, which gets the disks of the nodes and must not return null. Commits wait while it runs. */
    <T> T read(BiFunction<LayerView, Disk[], T> query, Node... nodes) {
        return orRefuse(readOrNull(query, nodes), nodes);
    }

    /** Like {@link #read}, for a query that needs no components, and so never waits for them. */
    <T> T locate(BiFunction<DiskView, Disk[], T> query, Node... nodes) {
        return orRefuse(ask(query::apply, false, nodes), nodes);
    }

    /**
     * Like {@link #read}, for a query that may pin the commit. Pinning throws an error that names the procedure if the
     * transaction has changed disks.
     */
    <T> T readPinning(String procedure, PinningQuery<T> query, Node... nodes) {
        return read(
                (view, disks) ->
                        query.ask(view, disks, () -> committed(view, procedure).pin()),
                nodes);
    }

    private <T> T orRefuse(@Nullable T answer, Node[] nodes) {
        if (answer == null) {
            throw whyNoDisk(idsOf(nodes));
        }
        return answer;
    }

    /** Like {@link #read}, but null if one of the nodes is no disk. */
    <T> @Nullable T readOrNull(BiFunction<LayerView, Disk[], T> query, Node... nodes) {
        return ask(query, true, nodes);
    }

    private <T> @Nullable T ask(BiFunction<LayerView, Disk[], T> query, boolean components, Node[] nodes) {
        long[] ids = idsOf(nodes);
        T answer = tryRead(query, components, ids);
        if (answer == null) {
            // A node can be seen a moment before its commit reaches memory.
            caller.layers().database().awaitApplied();
            answer = tryRead(query, components, ids);
        }
        return answer;
    }

    private long[] idsOf(Node[] nodes) {
        long[] ids = new long[nodes.length];
        for (int i = 0; i < ids.length; i++) {
            ids[i] = tx.idOfOwn(nodes[i]);
        }
        return ids;
    }

    /** Runs a query once, and returns null if one of the nodes is no disk. */
    private <T> @Nullable T tryRead(BiFunction<LayerView, Disk[], T> query, boolean components, long[] ids) {
        DiskIndex index = layer == null ? Objects.requireNonNull(uncommittedLayer) : layer.online(tx);
        Progress progress = Progress.checking(tx::checkRunning);
        Function<LayerView, @Nullable T> onDisks = view -> {
            Disk[] disks = new Disk[ids.length];
            for (int i = 0; i < ids.length; i++) {
                Disk disk = view.disk(ids[i]);
                if (disk == null) {
                    return null;
                }
                disks[i] = disk;
            }
            return query.apply(view, disks);
        };
        if (!tx.hasWrites()) {
            return components
                    ? index.<@Nullable T>read(progress, onDisks::apply)
                    : index.<@Nullable T>locate(onDisks::apply);
        }
        WriteSet writes = tx.writes();
        UncommittedDisks own = TransactionMemo.of(writes).uncommitted(config());
        TransactionIndex withOwnWrites = own.over(index, tx, writes);
        return withOwnWrites.<@Nullable T>read(own.space(), components, progress, onDisks);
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
