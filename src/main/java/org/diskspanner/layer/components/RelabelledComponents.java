package org.diskspanner.layer.components;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import java.util.List;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.work.StepCounter;
import org.diskspanner.work.UnionFind;

/**
 * Known components, the <em>base</em>, with later changes applied one by one. The base itself stays as it is.
 *
 * <p>Components that a change touches get <em>labels</em> in a union-find. An insertion unites the labels of the disks
 * that it meets. A removal gives a new label to each piece that it cuts off, which a {@link SplitSearch} finds. The
 * heap grows with the number of changes and the size of those pieces.
 */
final class RelabelledComponents implements Components {
    /** Changing the tree and the labels for one disk takes about as long as this many tests of a box. */
    private static final int STEPS_PER_CHANGE = 64;

    private final Components base;
    private final Space space;

    /** A disk has the label of its slot if there is one, and otherwise that of its component in the base. */
    private final IntIntHashMap labelOfSlot = new IntIntHashMap();

    private final IntIntHashMap labelOfComponent = new IntIntHashMap();
    private final UnionFind labels = new UnionFind();

    /** For each root label whose component is not empty, the slot of one of its disks. */
    private final IntArrayList someSlots = new IntArrayList();

    private int count;

    RelabelledComponents(Components base, Space space) {
        this.base = base;
        this.space = space;
        this.count = base.count();
    }

    /**
     * Applies a change to these components and to a tree of the disks. A moved disk is added before it is removed, so a
     * move that keeps its neighbours cuts nothing off. After a throw, both must be discarded.
     *
     * @param localSteps counts the searches around the disk
     * @param bfsSteps counts the breadth-first searches for pieces that are cut off
     */
    void apply(DiskChange change, KdTree tree, StepCounter localSteps, StepCounter bfsSteps) {
        localSteps.take(STEPS_PER_CHANGE);
        Disk before = change.before();
        Disk after = change.after();
        tree.update(before == null ? List.of() : List.of(before), after == null ? List.of() : List.of(after));
        int oldLabel = before == null ? -1 : labelOrCreate(before.slot());
        if (after != null) {
            int label = newLabel(1, after.slot());
            count++;
            labelOfSlot.put(after.slot(), label);
            tree.someMeeting(after, localSteps).forEach(neighbor -> unite(label, labelOrCreate(neighbor.slot())));
        }
        if (before != null) {
            List<Disk> neighbors = tree.someMeeting(before, localSteps);
            if (after != null && space.meets(before, after)) {
                neighbors.add(0, after);
                unite(oldLabel, labelOrCreate(after.slot()));
            }
            remove(oldLabel, neighbors, new SplitSearch(space, tree, neighbors, localSteps, bfsSteps).piecesCutOff());
        }
    }

    /** Takes one disk out of a component, together with the pieces that this cuts off. */
    private void remove(int oldLabel, List<Disk> neighbors, List<List<Disk>> pieces) {
        labels.shrink(oldLabel, 1);
        count -= neighbors.isEmpty() ? 1 : 0;
        for (List<Disk> piece : pieces) {
            int fresh = newLabel(piece.size(), piece.get(0).slot());
            piece.forEach(member -> labelOfSlot.put(member.slot(), fresh));
            labels.shrink(oldLabel, piece.size());
            count++;
        }
        int rest = labels.find(oldLabel);
        for (Disk neighbor : neighbors) {
            if (labelOf(neighbor.slot()) == rest) {
                someSlots.set(rest, neighbor.slot());
                break;
            }
        }
    }

    /** How many labels there are, including those that no disk has any more. */
    int labelCount() {
        return labels.count();
    }

    private int newLabel(int size, int someSlot) {
        someSlots.add(someSlot);
        return labels.add(size);
    }

    private void unite(int a, int b) {
        count -= labels.unite(a, b) ? 1 : 0;
    }

    /** The root label of a disk's component, or -1 if no change has touched it. */
    private int labelOf(int slot) {
        int label = labelOfSlot.getOrDefault(slot, -1);
        label = label >= 0 ? label : labelOfComponent.getOrDefault(base.componentOf(slot), -1);
        return label < 0 ? label : labels.find(label);
    }

    /** The root label of a disk's component, which gets a label now if it has none. */
    private int labelOrCreate(int slot) {
        int label = labelOf(slot);
        if (label < 0) {
            label = newLabel(base.sizeOf(slot), slot);
            labelOfComponent.put(base.componentOf(slot), label);
        }
        return label;
    }

    /** Untouched components of the base have even ids, and labelled components odd ones. */
    @Override
    public int componentOf(int slot) {
        int label = labelOf(slot);
        return label < 0 ? 2 * base.componentOf(slot) : 2 * label + 1;
    }

    @Override
    public int sizeOf(int slot) {
        int label = labelOf(slot);
        return label < 0 ? base.sizeOf(slot) : labels.size(label);
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public void forEachComponent(Visitor visitor) {
        base.forEachComponent((id, size, slot) -> {
            if (!labelOfComponent.containsKey(id)) {
                visitor.visit(2 * id, size, slot);
            }
        });
        for (int label = 0; label < labels.count(); label++) {
            if (labels.find(label) == label && labels.size(label) > 0) {
                visitor.visit(2 * label + 1, labels.size(label), someSlots.get(label));
            }
        }
    }

    @Override
    public long heapBytes() {
        return base.heapBytes() + 16L * (labelOfSlot.size() + labelOfComponent.size() + labels.count());
    }
}
