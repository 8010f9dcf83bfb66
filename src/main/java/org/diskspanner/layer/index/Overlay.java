package org.diskspanner.layer.index;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.DiskUpdate;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.Slots;
import org.diskspanner.layer.SpareHeap;
import org.diskspanner.layer.components.LazyComponents;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The disks of one commit with further changes on top, and the components of the result. It belongs to one transaction
 * and changes nothing that is shared, so it is the same for every construction. After a throw it must be discarded.
 */
final class Overlay extends LayerView {
    private final Space space;
    private final Slots slots;
    private final SpareHeap spareHeap;

    /** The disks that take the place of the base's, by node. A node that is no disk any more maps to null. */
    private final LongObjectHashMap<@Nullable Disk> replaced = new LongObjectHashMap<>();

    /** A fork of the base's tree, with the changes made in it. */
    private final KdTree tree;

    /** For each node that has changed since the components were updated, the disk that they know. */
    private LongObjectHashMap<@Nullable Disk> knownToComponents = new LongObjectHashMap<>();

    private CommittedView base;
    private @Nullable LazyComponents components;

    /** The base's components, if {@link #components} builds on them. */
    private @Nullable Components seed;

    /** The space is that of the base, unless the base is empty. */
    Overlay(CommittedView base, Space space, SpareHeap spareHeap) {
        this.spareHeap = spareHeap;
        this.base = base;
        this.space = space;
        this.slots = new Slots(base.slotLimit());
        this.tree = base.size() == 0 ? KdTree.numbering(space) : new KdTree(base.snapshot());
    }

    /**
     * Replaces the base by another view of the same commit. Returns false, and the overlay must then be discarded, if
     * that view's components are not the ones on which the overlay has built its own.
     */
    @SuppressWarnings("ReferenceEquality") // equal components may have other keys
    boolean resumeOn(CommittedView sameCommit) {
        base = sameCommit;
        return seed == null || !sameCommit.hasComponents() || sameCommit.components() == seed;
    }

    /** Applies changes, which may name each node once. It skips those that leave a node's disk as it is. */
    void apply(Collection<NodeChange> changes) {
        DiskUpdate update = new DiskUpdate(changes, space, this::disk, slots);
        tree.update(DiskUpdate.removed(update.steps), DiskUpdate.added(update.steps));
        for (DiskChange step : update.steps) {
            keepFirst(knownToComponents, step);
            replaced.put(step.id(), step.after());
        }
        update.finish();
    }

    /** Called when the base has advanced by these steps. It saves the old disks, so that the overlay is unchanged. */
    void keepDisksBefore(List<DiskChange> stepsOfBase) {
        stepsOfBase.forEach(step -> keepFirst(replaced, step));
    }

    private static void keepFirst(LongObjectHashMap<@Nullable Disk> disks, DiskChange step) {
        if (!disks.containsKey(step.id())) {
            disks.put(step.id(), step.before());
        }
    }

    /** Brings the components up to date. The first call builds on those of the base, if the base has any. */
    void updateComponents(Progress progress) {
        if (components != null && knownToComponents.isEmpty()) {
            return;
        }
        if (components == null) {
            seed = base.hasComponents() ? base.components() : null;
            components = new LazyComponents(new KdTree(base.snapshot()), seed, spareHeap);
        }
        List<DiskChange> steps = DiskUpdate.between(knownToComponents, this::disk);
        knownToComponents = new LongObjectHashMap<>();
        components.update(steps, tree.fork(), slots.limit(), progress);
    }

    LazyComponents lazy() {
        return Objects.requireNonNull(components);
    }

    @Override
    Components components() {
        return lazy().components();
    }

    @Override
    public Space space() {
        return space;
    }

    @Override
    public @Nullable Disk disk(long id) {
        int index = replaced.indexOf(id);
        return replaced.indexExists(index) ? replaced.indexGet(index) : base.disk(id);
    }

    @Override
    public DiskSnapshot snapshot() {
        return tree.snapshot();
    }
}
