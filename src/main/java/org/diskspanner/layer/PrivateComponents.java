package org.diskspanner.layer;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.List;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.Update.Step;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.cone.ConeSpanner;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/** A spanner and its components for one {@link Overlay} alone. Dear to build, but then a cut costs no flood. */
final class PrivateComponents {
    /** Only the components matter, so the edges may be few. */
    private static final double EPSILON = 1;

    private static final int BYTES_PER_DISK = 1000;

    private final LongObjectHashMap<Disk> placed;
    private final Slots slots;
    private final Spanner spanner;
    private final ComponentKeeper keeper;

    PrivateComponents(Space space, List<Disk> disks) {
        List<Disk> inSlots = new ArrayList<>(disks.size());
        disks.forEach(disk -> inSlots.add(disk.inSlot(inSlots.size())));
        this.placed = new LongObjectHashMap<>(disks.size());
        this.slots = new Slots(disks.size());
        this.spanner = new ConeSpanner(space, EPSILON);
        inSlots.forEach(disk -> placed.put(disk.id(), disk));
        spanner.build(inSlots, Progress.NONE);
        this.keeper = ComponentKeeper.OverEdges.of(inSlots, spanner);
    }

    /** Whether so many disks would take at most a quarter of the heap that is free now. */
    static boolean fit(int disks) {
        Runtime heap = Runtime.getRuntime();
        return 4L * BYTES_PER_DISK * disks <= heap.maxMemory() - heap.totalMemory() + heap.freeMemory();
    }

    void apply(long id, @Nullable Disk disk) {
        Disk before = placed.remove(id);
        Disk after = disk == null ? null : disk.inSlot(before == null ? slots.take() : before.slot());
        List<Step> steps = List.of(new Step(before, after));
        EdgeChanges edges = new EdgeChanges();
        spanner.update(Update.removed(steps), Update.added(steps), Progress.NONE, new EdgeSink() {
            @Override
            public void added(Disk owner, Disk target) {
                edges.count(owner, target, 1);
            }

            @Override
            public void removed(Disk owner, Disk target) {
                edges.count(owner, target, -1);
            }
        });
        keeper.apply(steps, edges);
        if (after != null) {
            placed.put(id, after);
        } else if (before != null) {
            slots.release(before.slot());
        }
    }

    Components components() {
        return keeper.components();
    }

    int slotOf(Disk disk) {
        return placed.get(disk.id()).slot();
    }
}
