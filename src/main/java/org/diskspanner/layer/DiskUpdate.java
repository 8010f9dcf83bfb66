package org.diskspanner.layer;

import com.carrotsearch.hppc.LongObjectHashMap;
import com.carrotsearch.hppc.cursors.LongObjectCursor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * Turns changes of nodes into insertions, moves and removals of disks. It gives each new disk a slot, and skips the
 * nodes whose disks are unchanged.
 */
public final class DiskUpdate {
    public final Collection<NodeChange> changes;
    public final Space space;
    public final List<DiskChange> steps;

    private final Slots slots;

    /** Takes each node at most once, and finds its present disk through {@code disks}. */
    public DiskUpdate(Collection<NodeChange> changes, Space space, LongFunction<@Nullable Disk> disks, Slots slots) {
        this.changes = changes;
        this.space = space;
        this.slots = slots;
        this.steps = new ArrayList<>(changes.size());
        for (NodeChange change : changes) {
            Disk before = disks.apply(change.id());
            Disk after = change.disk();
            if (!Objects.equals(before, after)) {
                steps.add(new DiskChange(
                        before,
                        after == null ? null : after.inSlot(before == null ? slots.allocate() : before.slot())));
            }
        }
    }

    /**
     * The steps from the disks that some nodes had to those that they have now. Removals come first and insertions
     * last, since a slot or an id may have been given out again.
     */
    @SuppressWarnings("ReferenceEquality") // structures know a disk by its object, so an equal one is a step too
    public static List<DiskChange> between(LongObjectHashMap<@Nullable Disk> old, LongFunction<@Nullable Disk> now) {
        List<DiskChange> steps = new ArrayList<>();
        List<DiskChange> moves = new ArrayList<>(old.size());
        List<DiskChange> insertions = new ArrayList<>();
        for (LongObjectCursor<@Nullable Disk> entry : old) {
            Disk before = entry.value;
            Disk after = now.apply(entry.key);
            if (before != null && after != null && before.slot() == after.slot()) {
                if (before != after) {
                    moves.add(new DiskChange(before, after));
                }
                continue;
            }
            if (before != null) {
                steps.add(new DiskChange(before, null));
            }
            if (after != null) {
                insertions.add(new DiskChange(null, after));
            }
        }
        steps.addAll(moves);
        steps.addAll(insertions);
        return steps;
    }

    /** Frees the slots of the removed disks, once the update is applied. */
    public void finish() {
        steps.stream().filter(step -> step.after() == null).forEach(step -> slots.release(step.slot()));
    }

    /** Frees the slots reserved for the new disks, if the update is not applied. */
    public void cancel() {
        steps.stream().filter(step -> step.before() == null).forEach(step -> slots.release(step.slot()));
    }

    /** How many more disks there are after the steps. */
    public static int growth(List<DiskChange> steps) {
        int growth = 0;
        for (DiskChange step : steps) {
            growth += (step.after() == null ? 0 : 1) - (step.before() == null ? 0 : 1);
        }
        return growth;
    }

    public static List<Disk> removed(List<DiskChange> steps) {
        return disksOf(steps, DiskChange::before);
    }

    public static List<Disk> added(List<DiskChange> steps) {
        return disksOf(steps, DiskChange::after);
    }

    private static List<Disk> disksOf(List<DiskChange> steps, Function<DiskChange, @Nullable Disk> side) {
        List<Disk> disks = new ArrayList<>(steps.size());
        for (DiskChange step : steps) {
            Disk disk = side.apply(step);
            if (disk != null) {
                disks.add(disk);
            }
        }
        return disks;
    }
}
