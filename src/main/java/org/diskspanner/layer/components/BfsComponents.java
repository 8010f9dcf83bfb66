package org.diskspanner.layer.components;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import java.util.Arrays;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.query.BfsVisitor;
import org.diskspanner.query.ComponentIds;
import org.diskspanner.query.DualTreeBfs;
import org.diskspanner.work.StepCounter;

/** The connected components of one snapshot, from a breadth-first search of all its disks. They never change. */
public final class BfsComponents implements Components {
    private final int[] labelOfSlot;

    /** By label: the size and the id of each component. */
    private final IntArrayList sizes = new IntArrayList();

    private final LongArrayList ids = new LongArrayList();

    public BfsComponents(DiskSnapshot snapshot, int slotLimit, StepCounter steps) {
        this.labelOfSlot = new int[slotLimit];
        Arrays.fill(labelOfSlot, -1);
        BfsVisitor labeller = (disk, index, parent) -> {
            if (parent == BfsVisitor.NO_PARENT) {
                sizes.add(0);
                ids.add(ComponentIds.NONE);
            }
            int label = sizes.size() - 1;
            labelOfSlot[disk.slot()] = label;
            sizes.buffer[label]++;
            ids.buffer[label] = ComponentIds.ofUnion(ids.buffer[label], disk.id());
            return true;
        };
        new DualTreeBfs(snapshot, labeller, steps).visitAllComponents();
        sizes.trimToSize();
        ids.trimToSize();
    }

    @Override
    public long idOf(int slot) {
        return ids.get(labelOfSlot[slot]);
    }

    @Override
    public int componentOf(int slot) {
        return labelOfSlot[slot];
    }

    @Override
    public int sizeOf(int slot) {
        return sizes.get(labelOfSlot[slot]);
    }

    @Override
    public int count() {
        return sizes.size();
    }

    @Override
    public void forEachComponent(Visitor visitor) {
        for (int label = 0; label < count(); label++) {
            visitor.visit(label, sizes.get(label), ids.get(label));
        }
    }

    @Override
    public long heapBytes() {
        return heapBytes(labelOfSlot.length, count());
    }

    /** Each slot has a label, and each component a size and an id. */
    static long heapBytes(long slots, long components) {
        return slots * Integer.BYTES + components * (Integer.BYTES + Long.BYTES);
    }
}
