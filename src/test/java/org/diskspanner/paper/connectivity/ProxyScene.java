package org.diskspanner.paper.connectivity;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.index.IndexTuning;
import org.diskspanner.testing.BruteForce;
import org.diskspanner.testing.IdRule;

/** A proxy graph beside a plain list of its disks. Every change is checked against brute force. */
final class ProxyScene {
    final ProxyGraph graph;
    final List<Disk> disks = new ArrayList<>();

    private final Space space;
    private final double minRadius;
    private final double maxRadius;
    private final BitSet slots = new BitSet();
    private long nextId;

    ProxyScene(Space space, double minRadius, double maxRadius) {
        this.space = space;
        this.minRadius = minRadius;
        this.maxRadius = maxRadius;
        this.graph = new ProxyGraph(IndexTuning.EAGER.create(space), minRadius, maxRadius);
    }

    static void assertAgrees(ProxyGraph graph, Space space, List<Disk> disks) {
        new BruteForce(space, disks)
                .assertComponents(disk -> graph.idOf(disk.slot()), disk -> graph.sizeOf(disk.slot()), graph.count());
        IdRule.assertHolds(disks, disk -> graph.idOf(disk.slot()));
        Map<List<Long>, Integer> sizes = new HashMap<>();
        disks.forEach(disk ->
                sizes.merge(List.of((long) graph.componentOf(disk.slot()), graph.idOf(disk.slot())), 1, Integer::sum));
        Map<List<Long>, Integer> listed = new HashMap<>();
        graph.forEachComponent((key, size, id) -> listed.merge(List.of((long) key, id), size, (first, second) -> -1));
        assertThat(listed).isEqualTo(sizes).hasSize(graph.count());
    }

    Disk add(double radius, double... center) {
        Disk disk = make(radius, center);
        update(List.of(), List.of(disk));
        return disk;
    }

    void remove(Disk disk) {
        update(List.of(disk), List.of());
    }

    void update(List<Disk> removed, List<Disk> added) {
        disks.removeAll(removed);
        disks.addAll(added);
        removed.forEach(disk -> slots.clear(disk.slot()));
        added.forEach(disk -> slots.set(disk.slot()));
        graph.update(removed, added);
        assertAgrees(graph, space, disks);
    }

    void assertCount(int count) {
        assertThat(graph.count()).isEqualTo(count);
    }

    /** A disk in a free slot, not yet added. */
    Disk make(double radius, double... center) {
        int slot = slots.nextClearBit(0);
        slots.set(slot);
        return space.disk(nextId++, slot, center, radius);
    }

    /** A disk of any scale placed by another: on its centre, inside it, touching it from either side, or near it. */
    Disk beside(Disk anchor, Random random) {
        double radius = switch (random.nextInt(8)) {
            case 0, 1, 2 -> minRadius;
            case 3 -> anchor.radius() * (0.9 + 0.2 * random.nextDouble());
            default -> minRadius * Math.pow(maxRadius / minRadius, Math.pow(random.nextDouble(), 2));
        };
        radius = Math.max(minRadius, Math.min(maxRadius, radius));
        double touching = anchor.radius() + radius;
        double distance = switch (random.nextInt(10)) {
            case 0 -> 0;
            case 1 -> touching;
            case 2 -> Math.abs(anchor.radius() - radius);
            case 3 -> random.nextDouble() * touching;
            case 4, 5 -> random.nextDouble() * Math.min(anchor.radius(), radius);
            default -> touching * (0.9 + 3 * Math.pow(random.nextDouble(), 2));
        };
        double[] center = new double[space.dimensions()];
        double norm = 0;
        for (int axis = 0; axis < center.length; axis++) {
            center[axis] = random.nextGaussian();
            norm = space instanceof Cubes ? Math.max(norm, Math.abs(center[axis])) : Math.hypot(norm, center[axis]);
        }
        for (int axis = 0; axis < center.length; axis++) {
            double at = anchor.position(axis) + center[axis] / norm * distance;
            center[axis] = Math.max(-Space.LIMIT, Math.min(Space.LIMIT, at));
        }
        return make(radius, center);
    }
}
