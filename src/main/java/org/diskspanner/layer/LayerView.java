package org.diskspanner.layer;

import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/** A layer's disks as one transaction sees them. Valid only inside {@link LayerState#read}. */
public interface LayerView {
    interface ComponentVisitor {
        void visit(long id, int size);
    }

    /** Without disks, any space. */
    Space space();

    /** The disk of a node, or null if it is none. */
    @Nullable
    Disk disk(long id);

    /** The disks as they are now, in constant time. It stays valid for good, and needs no lock. */
    DiskSnapshot snapshot();

    void forEachDisk(Consumer<Disk> visitor);

    /** Two disks share an id exactly if they are connected. It holds until the layer changes. */
    long componentId(Disk disk);

    int componentSize(Disk disk);

    int componentCount();

    /** Visits each component once, in no order. Takes time by their number and by the transaction's own writes. */
    void forEachComponent(ComponentVisitor visitor);
}
