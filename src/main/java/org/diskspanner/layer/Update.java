package org.diskspanner.layer;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/** One transaction's effect on the committed disks, with slots given out. */
final class Update {
    /** One disk that came, moved or left. A move keeps the slot. */
    record Step(@Nullable Disk before, @Nullable Disk after) {
        Step reversed() {
            return new Step(after, before);
        }
    }

    final List<NodeChange> changes;
    final List<Step> steps = new ArrayList<>();

    /** The owners whose edges the update changed. */
    final LongHashSet owners = new LongHashSet(16);

    private final LongObjectHashMap<Step> byId = new LongObjectHashMap<>();

    /** Takes each node once. */
    Update(List<NodeChange> changes, CommittedDisks committed, Slots slots) {
        this.changes = changes;
        for (NodeChange change : changes) {
            Disk before = committed.disk(change.id());
            Disk after = change.disk();
            if (!Objects.equals(before, after)) {
                Step step = new Step(
                        before, after == null ? null : after.inSlot(before == null ? slots.take() : before.slot()));
                steps.add(step);
                byId.put(change.id(), step);
            }
        }
    }

    @Nullable
    Step stepOf(long id) {
        return byId.get(id);
    }

    static List<Disk> removed(List<Step> steps) {
        return disksOf(steps, Step::before);
    }

    static List<Disk> added(List<Step> steps) {
        return disksOf(steps, Step::after);
    }

    private static List<Disk> disksOf(List<Step> steps, Function<Step, @Nullable Disk> side) {
        List<Disk> disks = new ArrayList<>();
        for (Step step : steps) {
            Disk disk = side.apply(step);
            if (disk != null) {
                disks.add(disk);
            }
        }
        return disks;
    }
}
