package org.diskspanner.layer.index;

import java.util.Objects;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Disk;
import org.diskspanner.query.ComponentIds;

/** The disks of a {@link DiskView} with their components. Valid only inside the query that it is given to. */
public abstract sealed class LayerView implements DiskView permits CommittedView, Overlay {
    /** Receives a component's size, and the disk whose node gives the component its id. */
    public interface ComponentVisitor {
        void visit(int size, Disk idHolder);
    }

    abstract Components components();

    /** Whether a chain of disks that meet joins two disks. It takes less time than comparing their ids. */
    public final boolean connected(Disk a, Disk b) {
        return components().componentOf(a.slot()) == components().componentOf(b.slot());
    }

    /** The id of a disk's component, which is the id of one of its nodes by the rule of {@link ComponentIds}. */
    public final long componentId(Disk disk) {
        return components().idOf(disk.slot());
    }

    public final int componentSize(Disk disk) {
        return components().sizeOf(disk.slot());
    }

    public final int componentCount() {
        return components().count();
    }

    /** Visits each component once, in no order, without looking at all of its disks. */
    public final void forEachComponent(ComponentVisitor visitor) {
        components().forEachComponent((key, size, id) -> visitor.visit(size, Objects.requireNonNull(disk(id))));
    }
}
