package org.diskspanner.neo4j.store;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.diskspanner.config.DiskParser;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Point;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.neo4j.kernel.NodeReader;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads nodes through one transaction, and parses their properties into disks by a layer's config. It also finds the
 * nodes whose disks that transaction has written.
 *
 * <p>Use it on the transaction's thread only. Reading can change its state: if no {@link Space} was given, the first
 * disk that it reads decides the space, and later disks must lie in the same one.
 */
public final class DiskReader {
    private static final int WGS_84 = 4326;
    private static final int WGS_84_3D = 4979;

    private final LayerConfig config;
    private final List<String> keys;
    private final NodeReader nodes;
    private final DiskParser parser;

    /** The space is the layer's coordinate system and dimension, or null if the layer has had no disk yet. */
    public DiskReader(Tx tx, LayerConfig config, @Nullable Space space) {
        this.config = config;
        this.keys = config.properties();
        this.nodes = tx.nodeReader(config.label(), keys);
        this.parser = new DiskParser(config, space);
    }

    /** The space that was given, or that of the first disk read. */
    public @Nullable Space space() {
        return parser.space();
    }

    /** Turns Neo4j's point into ours, and leaves any other value as it is. */
    public static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof org.neo4j.graphdb.spatial.Point point) {
            int code = point.getCRS().getCode();
            return new Point(
                    code == WGS_84 || code == WGS_84_3D, point.getCoordinate().getCoordinate());
        }
        return value;
    }

    /**
     * The nodes that got or lost the layer's label in the transaction, and the labelled nodes in which it set or
     * removed a property that the layer reads. Deleting a node does not add it to the result, so callers must add the
     * deleted nodes themselves.
     */
    public LongHashSet written(WriteSet writes) {
        LongHashSet found = LongHashSet.from(writes.relabelled(config.label()));
        writes.forEachNodeWithChanged(keys, id -> {
            if (!found.contains(id) && isLabelled(id)) {
                found.add(id);
            }
        });
        return found;
    }

    /** Whether the transaction has deleted this node, or {@link #written} would return the node. */
    public boolean wasWritten(WriteSet writes, long id) {
        return writes.deletedNode(id)
                || writes.relabelled(id, config.label())
                || (writes.changedAny(id, keys) && isLabelled(id));
    }

    public boolean isLabelled(long id) {
        return nodes.isLabelled(id);
    }

    /**
     * Reads a node's current disk. The result is {@link NodeChange#gone} if the node does not exist or lacks the label.
     * Throws {@link BadInputException} for a malformed value.
     */
    public NodeChange read(long id) {
        @Nullable Object[] values = nodes.read(id);
        return values == null
                ? NodeChange.gone(id)
                : new NodeChange(id, true, parser.parse(id, key -> plain(values[keys.indexOf(key)])));
    }

    /**
     * Like {@link #read(long)}, but returns null for a node that cannot be read, and puts the reason into {@code
     * malformed}. A successful read removes the node from that map. It still throws if the transaction has been
     * terminated or closed.
     */
    public @Nullable NodeChange tryRead(long id, Map<Long, String> malformed) {
        try {
            NodeChange change = read(id);
            if (!malformed.isEmpty()) {
                malformed.remove(id);
            }
            return change;
        } catch (RuntimeException e) {
            if (Refusal.isAboutTransaction(e)) {
                throw e;
            }
            // Neo4j itself may throw while another commit replaces a large string or array in the node.
            malformed.put(
                    id,
                    e instanceof BadInputException
                            ? String.valueOf(e.getMessage())
                            : "Node " + id + " cannot be read: " + e + ".");
            return null;
        }
    }

    /**
     * Reads nodes in the order of their ids. If the space is not yet known, the disk with the lowest id, which is
     * usually the oldest, decides it.
     */
    public List<NodeChange> read(LongHashSet ids) {
        long[] sorted = ids.toArray();
        Arrays.sort(sorted);
        List<NodeChange> changes = new ArrayList<>(sorted.length);
        for (long id : sorted) {
            changes.add(read(id));
        }
        return changes;
    }
}
