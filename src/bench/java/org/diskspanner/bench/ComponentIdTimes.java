package org.diskspanner.bench;

import com.carrotsearch.hppc.LongHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.SpareHeap;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.live.DeferredSpanner;
import org.diskspanner.layer.live.SynchronousSpanner;
import org.diskspanner.testing.FixedHeapLimit;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * One change and one {@code componentId} in turn, in memory, against one change and one {@code connected}. Neo4j would add
 * the same time to both, so its ratios are nearer to 1.
 */
final class ComponentIdTimes {
    private static final int DISKS = Inputs.disks(1_000_000);
    private static final int ROUNDS = 15;
    private static final int TURNS = 500;
    private static final int LOOKUPS = 20_000;
    private static final Space PLANE = new Balls(2);

    private final DiskIndex index;

    /** Null with {@code sync: 'manual'}. */
    private final @Nullable SynchronousSpanner spanner;

    private final Random random = new Random(1);

    /** The disks have the ids from this one on. */
    private int oldest;

    private ComponentIdTimes(String layer, List<Disk> disks) {
        this.index = new DiskIndex(PLANE, disks.toArray(Disk[]::new), new LongHashSet(), SpareHeap.UNLIMITED);
        this.spanner = layer.equals("manual") ? null : spanner(layer, index);
    }

    private static SynchronousSpanner spanner(String construction, DiskIndex index) {
        LayerConfig config = LayerConfig.of(Map.of("construction", construction, "minRadius", 1, "maxRadius", 1));
        return SynchronousSpanner.takeOver(
                DeferredSpanner.build(config, index, FixedHeapLimit.NONE, Progress.NONE), FixedHeapLimit.NONE);
    }

    static void run() {
        Table table = new Table(
                "One change and one question in turn, among " + Table.figure(DISKS) + " disks",
                "Layer",
                "Changes",
                "With `connected`",
                "With `componentId`",
                "Ratio",
                "`connected` alone");
        // Degree 25 gives one component, and degree 4 gives components of all sizes up to some thousands.
        Workload field = Workload.uniform(DISKS, 25);
        Workload sparse = Workload.uniform(DISKS, 4);
        List<Disk> row =
                IntStream.range(0, DISKS).mapToObj(id -> disk(id, 1.5 * id, 0)).toList();
        for (String layer : Inputs.list("layers", "manual,cone,connectivity")) {
            ComponentIdTimes inField =
                    new ComponentIdTimes(layer, field.generate().disks());
            inField.measure(table, layer, "steps in a field", inField::step);
            inField.measure(table, layer, "a sliding window", () -> inField.slide(field));
            ComponentIdTimes inSparse =
                    new ComponentIdTimes(layer, sparse.generate().disks());
            inSparse.measure(table, layer, "steps in a sparse field", inSparse::step);
            ComponentIdTimes inChain = new ComponentIdTimes(layer, row);
            inChain.measure(table, layer, "cuts of a chain", inChain::cutOrJoin);
        }
    }

    private static Disk disk(long id, double x, double y) {
        return PLANE.disk(id, 0, new double[] {x, y}, 1);
    }

    private static NodeChange moveTo(Disk disk) {
        return new NodeChange(disk.id(), true, disk);
    }

    private long anyNode() {
        return (long) oldest + random.nextInt(DISKS);
    }

    private List<NodeChange> step() {
        Disk old = index.disk(anyNode());
        return List.of(moveTo(disk(
                old.id(), old.center(0) + random.nextDouble(-0.1, 0.1), old.center(1) + random.nextDouble(-0.1, 0.1))));
    }

    private List<NodeChange> slide(Workload field) {
        int deleted = oldest++;
        return List.of(NodeChange.gone(deleted), moveTo(field.anywhere(deleted + DISKS, 1, random)));
    }

    private List<NodeChange> cutOrJoin() {
        Disk middle = index.disk(DISKS / 2);
        return List.of(moveTo(disk(middle.id(), middle.center(0), 5 - middle.center(1))));
    }

    /**
     * The two questions take turns, so that both see the same noise. The first half of the rounds is the warm-up. It
     * reports the median of the others, since one garbage collection takes longer than a round.
     */
    private void measure(Table table, String layer, String name, Supplier<List<NodeChange>> changes) {
        Times connected = new Times();
        Times id = new Times();
        Times alone = new Times();
        for (int round = -ROUNDS; round < ROUNDS; round++) {
            if (round == 0) {
                List.of(connected, id, alone).forEach(Times::reset);
            }
            connected.run(() -> turns(changes, this::askConnected));
            id.run(() -> turns(changes, this::askId));
            alone.run(() -> IntStream.range(0, LOOKUPS).forEach(lookup -> askConnected(anyNode())));
        }
        table.row(
                layer,
                name,
                Table.duration(connected.quantile(0.5) / TURNS),
                Table.duration(id.quantile(0.5) / TURNS),
                id.quantile(0.5) / connected.quantile(0.5),
                Table.duration(alone.quantile(0.5) / LOOKUPS));
    }

    /** Asks about the disk that has just changed, since that is where a cache is out of date. */
    private void turns(Supplier<List<NodeChange>> changes, LongConsumer question) {
        for (int turn = 0; turn < TURNS; turn++) {
            List<NodeChange> some = changes.get();
            if (spanner == null) {
                index.apply(some, PLANE);
            } else {
                spanner.prepare(some, PLANE, FixedHeapLimit.NONE, Progress.NONE);
                spanner.commit();
            }
            question.accept(some.get(some.size() - 1).id());
        }
    }

    private void askConnected(long node) {
        if (index.connected(node, oldest) == null) {
            index.read(Progress.NONE, view -> view.connected(view.disk(node), view.disk(oldest)));
        }
    }

    private void askId(long node) {
        index.read(Progress.NONE, view -> view.componentId(view.disk(node)));
    }
}
