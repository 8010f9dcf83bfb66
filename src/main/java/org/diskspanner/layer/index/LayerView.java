package org.diskspanner.layer.index;

import java.util.function.IntFunction;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Disk;

/** The disks of a {@link DiskView} with their components. Valid only inside the query that it is given to. */
public abstract sealed class LayerView implements DiskView permits CommittedView, Overlay {
    /** Receives a component's id, its size and one of its disks. */
    public interface ComponentVisitor {
        void visit(long id, int size, Disk some);
    }

    abstract Components components();

    /** Finds the disk in a slot that has one. */
    abstract IntFunction<Disk> bySlot();

    /** Two disks share an id exactly if they are connected. An id holds until the layer changes. */
    public final long componentId(Disk disk) {
        return components().componentOf(disk.slot());
    }

    public final int componentSize(Disk disk) {
        return components().sizeOf(disk.slot());
    }

    public final int componentCount() {
        return components().count();
    }

    /** Visits each component once, in no order, without looking at all of its disks. */
    public final void forEachComponent(ComponentVisitor visitor) {
        IntFunction<Disk> disks = bySlot();
        components().forEachComponent((id, size, slot) -> visitor.visit(id, size, disks.apply(slot)));
    }
}
