package org.diskspanner.neo4j;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.CommittedDisks;
import org.diskspanner.layer.LayerView;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.Overlay;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.TxWrites;
import org.diskspanner.neo4j.store.DiskReader;
import org.jspecify.annotations.Nullable;

/**
 * One transaction's uncommitted disks in one layer, kept up to date for its queries.
 *
 * <p>Neo4j counts a transaction's writes, but keeps no list of the latest. So after a write, all of its changes are
 * read again, unless the count is fully explained by the nodes of this query and the last. That keeps a statement such
 * as {@code SET d.island = spanner.componentId(d)} linear.
 */
public final class OwnWrites {
    private final LayerConfig config;
    private final Map<Long, NodeChange> changes = new LinkedHashMap<>();

    /** What the overlay has not had yet. */
    private final List<NodeChange> fresh = new ArrayList<>();

    /** As of {@code revision}: {@link TxWrites#writesTo} for each node, and the number of new relationships. */
    private final LongIntHashMap writesTo = new LongIntHashMap();

    private int relationships;
    private long revision = -1;
    private LongHashSet suspects = new LongHashSet();
    private @Nullable Space space;
    private @Nullable Overlay overlay;

    OwnWrites(LayerConfig config) {
        this.config = config;
    }

    /** The space of the disks read so far, or that was given for them. */
    public @Nullable Space space() {
        return space;
    }

    /** Notes a node that the plugin has just written for the transaction, and the space of its disk if it has one. */
    public void wrote(long node, @Nullable Space itsSpace) {
        suspects.add(node);
        space = itsSpace != null ? itsSpace : space;
    }

    /** Reads what has changed since the last call. Throws {@code BadInputException} for a malformed disk. */
    public void refresh(Tx tx, TxWrites writes, @Nullable Space fixed, long... queried) {
        suspects.addAll(queried);
        if (writes.revision() != revision) {
            boolean explained = revision >= 0 && explainedWrites(writes) == writes.revision() - revision;
            revision = -1; // if reading throws, the next call reads everything
            DiskReader reader = new DiskReader(tx, config, fixed != null || !explained ? fixed : space);
            for (NodeChange change : reader.read(explained ? writtenSuspects(writes) : allNodes(writes, reader))) {
                if (!change.equals(changes.put(change.id(), change))) {
                    fresh.add(change);
                }
            }
            space = reader.space();
            relationships = writes.createdRelationships();
            revision = writes.revision();
        }
        suspects = LongHashSet.from(queried);
    }

    private long explainedWrites(TxWrites writes) {
        long explained = Math.max(0, writes.createdRelationships() - relationships);
        for (long node : suspects.toArray()) {
            explained += Math.max(0, writes.writesTo(node, config.label()) - writesTo.get(node));
        }
        return explained;
    }

    private LongHashSet writtenSuspects(TxWrites writes) {
        LongHashSet written = new LongHashSet();
        for (long node : suspects.toArray()) {
            int count = writes.writesTo(node, config.label());
            if (writesTo.put(node, count) < count && writes.changedAny(node, config.label(), config.properties())) {
                written.add(node);
            }
        }
        return written;
    }

    private LongHashSet allNodes(TxWrites writes, DiskReader reader) {
        writesTo.clear();
        writes.forEachChangedNode(node -> writesTo.put(node, writes.writesTo(node, config.label())));
        LongHashSet nodes = reader.written(writes);
        nodes.addAll(writes.deletedNodes());
        changes.keySet().forEach(nodes::add);
        return nodes;
    }

    /** The committed disks themselves, if the transaction has changed none. */
    public LayerView over(CommittedDisks committed) {
        if (changes.isEmpty()) {
            return committed;
        }
        Space wanted = Objects.requireNonNullElse(space, committed.space());
        if (overlay == null || !overlay.liesOn(committed, wanted)) {
            overlay = new Overlay(committed, wanted);
            changes.values().forEach(overlay::apply);
        } else {
            fresh.forEach(overlay::apply);
        }
        fresh.clear();
        return overlay.changesNothing() ? committed : overlay;
    }
}
