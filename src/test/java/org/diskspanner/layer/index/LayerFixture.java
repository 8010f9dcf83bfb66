package org.diskspanner.layer.index;

import static org.assertj.core.api.Assertions.assertThat;

import com.carrotsearch.hppc.LongHashSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.SpareHeap;
import org.diskspanner.layer.live.DeferredSpanner;
import org.diskspanner.layer.live.HeapLimit;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.layer.live.SynchronousSpanner;
import org.diskspanner.testing.BruteForce;
import org.diskspanner.testing.FixedHeapLimit;
import org.diskspanner.testing.IdRule;
import org.diskspanner.testing.RandomDisks.DiskBatch;
import org.diskspanner.work.Progress;

/** A layer, by default one in the plane with a synchronous spanner. */
final class LayerFixture {
    static final Space PLANE = new Balls(2);
    static final HeapLimit UNLIMITED = FixedHeapLimit.NONE;

    final Space space;
    final DiskIndex index;
    final LiveSpanner spanner;

    LayerFixture(List<Disk> disks) {
        this(LayerConfig.DEFAULT, disks);
    }

    LayerFixture(LayerConfig config, List<Disk> disks) {
        this(config, PLANE, disks);
    }

    LayerFixture(LayerConfig config, Space space, List<Disk> disks) {
        this.space = space;
        this.index = new DiskIndex(space, disks.toArray(Disk[]::new), new LongHashSet(), SpareHeap.UNLIMITED);
        DeferredSpanner built = DeferredSpanner.build(config, index, UNLIMITED, Progress.NONE);
        this.spanner = config.isDeferred() ? built : SynchronousSpanner.takeOver(built, UNLIMITED);
    }

    SynchronousSpanner synchronous() {
        return (SynchronousSpanner) spanner;
    }

    DeferredSpanner deferred() {
        return (DeferredSpanner) spanner;
    }

    /** Checks the components and their ids against brute force. */
    static void assertComponents(LayerView view, List<Disk> disks) {
        Map<Long, Integer> sizes = new HashMap<>();
        view.forEachComponent((size, holder) -> {
            assertThat(sizes.put(holder.id(), size)).isNull();
            assertThat(view.disk(holder.id())).isSameAs(holder);
        });
        assertThat(sizes).hasSize(view.componentCount());
        List<Disk> own = disks.stream().map(disk -> view.disk(disk.id())).toList();
        assertThat(own)
                .isEqualTo(disks)
                .allMatch(disk -> view.componentSize(disk) == sizes.get(view.componentId(disk)));
        assertThat(own).allMatch(disk -> view.connected(disk, view.disk(view.componentId(disk))));
        assertThat(view.snapshot().size()).isEqualTo(disks.size());
        new BruteForce(view.space(), own).assertComponents(view::componentId, view::componentSize, sizes.size());
        IdRule.assertHolds(own, view::componentId);
    }

    void assertCommitted(List<Disk> disks) {
        index.read(Progress.NONE, committed -> {
            assertComponents(committed, disks);
            return committed;
        });
    }

    static List<NodeChange> changes(DiskBatch step) {
        Map<Long, NodeChange> changes = new LinkedHashMap<>();
        step.removed().forEach(disk -> changes.put(disk.id(), NodeChange.gone(disk.id())));
        step.added().forEach(disk -> changes.put(disk.id(), new NodeChange(disk.id(), true, disk)));
        return List.copyOf(changes.values());
    }

    void commit(DiskBatch step) {
        if (spanner.config().isDeferred()) {
            index.apply(changes(step), space);
        } else {
            synchronous().prepare(changes(step), space, UNLIMITED, Progress.NONE);
            synchronous().commit();
        }
    }

    /** For a test with one thread. */
    Overlay overlay() {
        return overlay(SpareHeap.UNLIMITED);
    }

    Overlay overlay(SpareHeap spareHeap) {
        return index.read(Progress.NONE, committed -> new Overlay(committed, space, spareHeap));
    }
}
