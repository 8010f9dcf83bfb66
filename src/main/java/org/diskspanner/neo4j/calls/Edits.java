package org.diskspanner.neo4j.calls;

import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diskspanner.config.DiskParser;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Point;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.SpareHeap;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.neo4j.commit.LayerNames;
import org.diskspanner.neo4j.commit.TransactionMemo;
import org.diskspanner.neo4j.kernel.Points;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.UncommittedDisks;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;

/** Inserting and deleting a disk. These only write the node, as Cypher would; the listener does the rest at commit. */
public final class Edits {
    private final Caller caller;
    private final Tx tx;

    public Edits(Caller caller) {
        this.caller = caller;
        this.tx = caller.tx();
    }

    public Node insert(
            @Nullable Object center, @Nullable Object radius, Map<String, ?> properties, @Nullable String layer) {
        TransactionMemo memo = TransactionMemo.of(tx.writes());
        boolean first = isFirst(Objects.requireNonNullElse(layer, LayerConfig.DEFAULT_NAME), memo);
        CallerView layerView = first ? null : new CallerView(caller, layer);
        LayerConfig config = layerView == null ? LayerConfig.DEFAULT : layerView.config();
        UncommittedDisks own = memo.uncommitted(config);
        record Parsed(
                Map<String, Object> geometry, @Nullable Space space) {}
        Function<@Nullable Space, Parsed> parse = fixed -> {
            DiskParser parser = new DiskParser(config, fixed != null ? fixed : own.space());
            return new Parsed(parser.propertiesOf(DiskReader.plain(center), radius, properties), parser.space());
        };
        Parsed disk = layerView == null ? parse.apply(null) : layerView.inSpace(parse);
        Node node = tx.api().createNode(Label.label(config.label()));
        disk.geometry()
                .forEach((key, value) -> node.setProperty(
                        key, value instanceof Point point ? Points.of(point.srid(), point.coordinates()) : value));
        properties.forEach((key, value) -> set(node, key, value));
        own.wroteIn(disk.space());
        if (first) {
            memo.makeDefaultLayer(DiskIndex.empty(config, SpareHeap.NONE));
        }
        return node;
    }

    /**
     * Whether this insert must create the default layer. It throws if there are {@code :Disk} nodes but no such layer,
     * since the user may not mean those to be disks.
     */
    private boolean isFirst(String name, TransactionMemo memo) {
        if (!name.equals(LayerConfig.DEFAULT_NAME)
                || memo.defaultLayer() != null
                || caller.layers().catalog().find(name) != null) {
            return false;
        }
        try {
            if (tx.withAllRights(() -> tx.countNodes(LayerConfig.DEFAULT.label())) > 0) {
                throw new BadInputException("There is no layer 'default', and there are :Disk nodes already. If they"
                        + " are its disks, adopt them with CALL spanner.create().");
            }
            LayerNames.checkFree(tx, caller.layers().catalog(), LayerConfig.DEFAULT);
            return true;
        } catch (BadInputException e) {
            if (exists(name)) {
                return false; // another first insert has committed just now
            }
            throw e;
        }
    }

    private boolean exists(String name) {
        return caller.layers().latestCatalog().find(name) != null;
    }

    private void set(Node node, String key, @Nullable Object value) {
        if (value == null) {
            return;
        }
        try {
            node.setProperty(key, Tx.storable(value));
        } catch (IllegalArgumentException e) {
            throw new BadInputException("The property " + Text.show(key) + " cannot hold " + Text.show(value)
                    + ". It takes a plain value, or a list of plain values of one type.");
        }
    }

    /** Refuses a node that belongs to no layer, so that a wrong match deletes nothing. */
    public void delete(Node node) {
        long id = tx.idOfOwn(node);
        if (tx.hasWrites() && tx.writes().deletedNode(id)) {
            return;
        }
        Stream<LayerConfig> layers = caller.layers().catalog().live().stream().map(OpenLayer::config);
        if (TransactionMemo.of(tx.writes()).defaultLayer() != null) {
            layers = Stream.concat(layers, Stream.of(LayerConfig.DEFAULT));
        }
        if (id >= 0 && !tx.hasNode(id)) {
            return; // another transaction was quicker
        }
        if (layers.noneMatch(config -> node.hasLabel(Label.label(config.label())))) {
            throw new BadInputException("Node " + id + " is no disk of any layer. Delete it with DELETE.");
        }
        node.delete();
    }
}
