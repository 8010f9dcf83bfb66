package org.diskspanner.layer;

import com.carrotsearch.hppc.LongHashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.testing.RandomDisks.Step;
import org.diskspanner.work.Progress;

/** A default layer in the plane. */
final class LayerFixture {
    static final Space PLANE = new Balls(2);
    private static final LayerConfig CONFIG = LayerConfig.of(Map.of());

    final LayerState state;

    LayerFixture(List<Disk> disks) {
        this.state = new LayerState(CONFIG, PLANE, disks, new LongHashSet(), Progress.NONE);
    }

    static List<NodeChange> changes(Step step) {
        Map<Long, NodeChange> changes = new LinkedHashMap<>();
        step.removed().forEach(disk -> changes.put(disk.id(), NodeChange.gone(disk.id())));
        step.added().forEach(disk -> changes.put(disk.id(), new NodeChange(disk.id(), true, disk)));
        return List.copyOf(changes.values());
    }

    void commit(Step step) {
        state.prepare(changes(step), PLANE, new HeapLimit(CONFIG, Long.MAX_VALUE), Progress.NONE);
        state.commit();
    }

    /** For a test with one thread. */
    Overlay overlay() {
        return state.read(committed -> new Overlay(committed, PLANE));
    }
}
