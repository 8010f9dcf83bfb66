package org.diskspanner.layer;

import java.util.function.IntFunction;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Disk;

/** A view that looks components up by the slots of its disks. */
abstract class SlotView implements LayerView {
    abstract Components components();

    /** Finds the disk in a slot that has one. */
    abstract IntFunction<Disk> bySlot();

    @Override
    public long componentId(Disk disk) {
        return components().componentOf(disk.slot());
    }

    @Override
    public int componentSize(Disk disk) {
        return components().sizeOf(disk.slot());
    }

    @Override
    public int componentCount() {
        return components().count();
    }

    @Override
    public void forEachComponent(ComponentVisitor visitor) {
        IntFunction<Disk> disks = bySlot();
        components().forEachComponent((id, size, slot) -> visitor.visit(id, size, disks.apply(slot)));
    }
}
