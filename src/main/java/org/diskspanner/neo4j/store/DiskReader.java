package org.diskspanner.neo4j.store;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.diskspanner.config.DiskParser;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Point;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.query.Findings;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.ResourceIterator;

/** Reads a layer's disks as one transaction sees them. */
public final class DiskReader {
    private static final int WGS_84 = 4326;
    private static final int WGS_84_3D = 4979;

    /** All nodes of a layer. Without disks, the space is any. */
    public record Scan(Space space, List<Disk> disks, LongHashSet incomplete) {}

    private final Tx tx;
    private final LayerConfig config;
    private final Label label;
    private final String[] keys;
    private final DiskParser parser;

    /** The space is null if no disk has fixed it yet. */
    public DiskReader(Tx tx, LayerConfig config, @Nullable Space space) {
        this.tx = tx;
        this.config = config;
        this.label = Label.label(config.label());
        this.keys = config.properties().toArray(String[]::new);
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

    /** The nodes that the transaction has made, changed or unmade as disks, but for those that it deleted. */
    public LongHashSet written(WriteSet writes) {
        LongHashSet nodes = LongHashSet.from(writes.relabelled(config.label()));
        writes.forEachNodeWithChanged(config.properties(), id -> {
            if (!nodes.contains(id) && tx.node(id).hasLabel(label)) {
                nodes.add(id);
            }
        });
        return nodes;
    }

    /** Whether the transaction has deleted a node, or it is one of those {@link #written}. */
    public boolean wasWritten(WriteSet writes, long id) {
        return writes.deletedNode(id)
                || writes.relabelled(id, config.label())
                || (writes.changedAny(id, config.properties()) && isLabelled(id));
    }

    public boolean isLabelled(long id) {
        try {
            return tx.hasNode(id) && tx.node(id).hasLabel(label);
        } catch (NotFoundException e) {
            return false; // deleted just now
        }
    }

    /** Throws {@link BadInputException} for a malformed value. */
    public NodeChange read(long id) {
        return isLabelled(id) ? readLabelled(tx.node(id)) : NodeChange.gone(id);
    }

    /** In the order of the ids, so that the first disk is the oldest one as a rule. */
    public List<NodeChange> read(LongHashSet ids) {
        long[] sorted = ids.toArray();
        Arrays.sort(sorted);
        List<NodeChange> changes = new ArrayList<>(sorted.length);
        for (long id : sorted) {
            changes.add(read(id));
        }
        return changes;
    }

    private NodeChange readLabelled(Node node) {
        Map<String, Object> values;
        try {
            values = node.getProperties(keys);
        } catch (NotFoundException e) {
            return NodeChange.gone(Tx.idOf(node));
        }
        return new NodeChange(Tx.idOf(node), true, parser.parse(Tx.idOf(node), key -> plain(values.get(key))));
    }

    /** Throws {@link BadInputException}, with a count and the first few, if any node is malformed. */
    public Scan readAll(Progress progress) {
        Findings malformed = new Findings(5);
        Scan scan = readAll(malformed, progress);
        if (malformed.count() > 0) {
            throw new BadInputException(malformed.count() + (malformed.count() == 1 ? " node is" : " nodes are")
                    + " malformed. " + String.join(" ", malformed.lines()));
        }
        return scan;
    }

    /** Reports and skips malformed nodes. */
    public Scan readAll(Findings malformed, Progress progress) {
        List<Disk> disks = new ArrayList<>();
        LongHashSet incomplete = new LongHashSet();
        progress.begin("reading disks", tx.countNodes(config.label()));
        try (ResourceIterator<Node> nodes = tx.api().findNodes(label)) {
            for (long seen = 1; nodes.hasNext(); seen++) {
                try {
                    NodeChange node = readLabelled(nodes.next());
                    if (node.disk() != null) {
                        disks.add(node.disk());
                    } else if (node.isIncomplete()) {
                        incomplete.add(node.id());
                    }
                } catch (BadInputException e) {
                    malformed.add(() -> String.valueOf(e.getMessage()));
                }
                if (seen % 1024 == 0) {
                    progress.advance(1024);
                }
            }
        }
        return new Scan(Objects.requireNonNullElse(space(), new Balls(2, config.meet())), disks, incomplete);
    }
}
