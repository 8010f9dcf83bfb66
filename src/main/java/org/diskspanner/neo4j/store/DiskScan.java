package org.diskspanner.neo4j.store;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.query.Findings;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Chunks;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterator;

/**
 * The result of reading all nodes with a layer's label. If commits go on during the scan, different nodes may come from
 * different commits.
 *
 * @param space has no meaning if there are no disks
 * @param incomplete the nodes that lack a property that a disk needs
 * @param malformed for each node that could not be read, the reason
 */
public record DiskScan(Space space, List<Disk> disks, LongHashSet incomplete, Map<Long, String> malformed) {
    /** How many nodes one transaction reads. */
    private static final int PART = 8192;

    /** The least heap of all nodes is reserved at once, and the rest in portions of about this size as they are read. */
    private static final long PORTION_BYTES = 1 << 16;

    /** How many nodes {@link #guessLoadBytes} reads. */
    private static final int SAMPLE = 16;

    /**
     * Reads the nodes as one transaction sees them. Disks must lie in {@code space} if any of them does. Otherwise the
     * first disk decides the space.
     *
     * @param reserve is given the {@link DiskIndex#loadBytes()} of the nodes in portions, and may throw
     */
    public static DiskScan in(
            Tx tx, LayerConfig config, @Nullable Space space, LongConsumer reserve, Progress progress) {
        long[] nodes = nodesOf(tx, config, reserve, progress);
        return read(
                tx,
                config,
                spaceOf(tx, config, space, nodes),
                nodes,
                0,
                nodes.length,
                new LoadCounter(),
                reserve,
                progress);
    }

    /**
     * Reads the committed nodes in parallel, with the caller's rights, or with all rights if there is no caller.
     * Several threads call {@code reserve}, as {@link #in} does.
     */
    public static DiskScan inParallel(
            Database database,
            @Nullable Tx caller,
            LayerConfig config,
            @Nullable Space space,
            LongConsumer reserve,
            Progress progress) {
        long[] nodes;
        Space found;
        try (Tx tx = database.beginFor(caller)) {
            nodes = nodesOf(tx, config, reserve, progress);
            found = spaceOf(tx, config, space, nodes);
            if (found == null) {
                return read(tx, config, null, nodes, 0, nodes.length, new LoadCounter(), reserve, progress);
            }
        }
        DiskScan all = new DiskScan(found, new ArrayList<>(nodes.length), new LongHashSet(), new TreeMap<>());
        LoadCounter counter = new LoadCounter();
        Chunks.inParts(nodes.length, PART, (from, to) -> {
            try (Tx tx = database.beginFor(caller)) {
                all.add(read(tx, config, found, nodes, from, to, counter, reserve, progress));
            }
        });
        return all;
    }

    /**
     * About how much heap it takes to load the nodes with a layer's label, judged by the first few. It leaves out
     * partitions.
     */
    public static long guessLoadBytes(Tx tx, LayerConfig config) {
        long count = tx.countNodes(config.label());
        if (count == 0) {
            return 0;
        }
        DiskReader reader = new DiskReader(tx, config, null);
        try (ResourceIterator<Node> nodes = tx.api().findNodes(Label.label(config.label()))) {
            double mean = nodes.stream()
                    .limit(SAMPLE)
                    .map(node -> reader.tryRead(Tx.idOf(node), new HashMap<>()))
                    .filter(Objects::nonNull)
                    .mapToLong(DiskIndex::loadBytes)
                    .average()
                    .orElse(0);
            return (long) (mean * count);
        }
    }

    /** Moves the disks out of this scan, so that it does not keep them on the heap. */
    public Disk[] removeDisks() {
        Disk[] all = disks.toArray(Disk[]::new);
        disks.clear();
        return all;
    }

    private synchronized void add(DiskScan part) {
        disks.addAll(part.disks);
        incomplete.addAll(part.incomplete);
        malformed.putAll(part.malformed);
    }

    private static long[] nodesOf(Tx tx, LayerConfig config, LongConsumer reserve, Progress progress) {
        long count = tx.countNodes(config.label());
        reserve.accept(count * LoadCounter.LEAST_BYTES);
        progress.begin("reading disks", count);
        LongArrayList ids = new LongArrayList(Math.toIntExact(count));
        try (ResourceIterator<Node> nodes = tx.api().findNodes(Label.label(config.label()))) {
            while (nodes.hasNext()) {
                ids.add(Tx.idOf(nodes.next()));
                if (ids.size() % PART == 0) {
                    progress.checkCancelled();
                }
            }
        }
        return ids.toArray();
    }

    /** The known space if a disk is of it, and else that of the first disk. Null without disks. */
    private static @Nullable Space spaceOf(Tx tx, LayerConfig config, @Nullable Space known, long[] nodes) {
        DiskReader reader = new DiskReader(tx, config, known);
        for (long node : nodes) {
            NodeChange change = reader.tryRead(node, new HashMap<>());
            if (change != null && change.disk() != null) {
                return reader.space();
            }
        }
        return known == null ? null : spaceOf(tx, config, null, nodes);
    }

    private static DiskScan read(
            Tx tx,
            LayerConfig config,
            @Nullable Space space,
            long[] nodes,
            int from,
            int to,
            LoadCounter counter,
            LongConsumer reserve,
            Progress progress) {
        DiskReader reader = new DiskReader(tx, config, space);
        List<Disk> disks = new ArrayList<>(to - from);
        LongHashSet incomplete = new LongHashSet();
        Map<Long, String> malformed = new TreeMap<>();
        long unreserved = 0;
        for (int i = from; i < to; i++) {
            NodeChange node = reader.tryRead(nodes[i], malformed);
            if (node != null && node.disk() != null) {
                disks.add(node.disk());
                unreserved += counter.bytesOf(node) - LoadCounter.LEAST_BYTES;
            } else if (node != null && node.isIncomplete()) {
                incomplete.add(node.id());
            }
            if (unreserved > PORTION_BYTES || i == to - 1) {
                reserve.accept(unreserved);
                unreserved = 0;
            }
            if (i % 1024 == 1023) {
                progress.advance(1024);
            }
        }
        return new DiskScan(
                Objects.requireNonNullElse(reader.space(), new Balls(2, config.meet())), disks, incomplete, malformed);
    }

    /** Throws {@link BadInputException}, with a count and the first few, if any node is malformed. */
    public static void checkNone(Map<Long, String> malformed) {
        Findings findings = new Findings(5);
        malformed.values().forEach(why -> findings.add(() -> why));
        if (!malformed.isEmpty()) {
            throw new BadInputException(malformed.size() + (malformed.size() == 1 ? " node is" : " nodes are")
                    + " malformed. " + String.join(" ", findings.lines()));
        }
    }
}
