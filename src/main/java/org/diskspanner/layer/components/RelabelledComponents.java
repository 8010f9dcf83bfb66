package org.diskspanner.layer.components;

import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.LongArrayList;
import java.util.List;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.query.BfsVisitor;
import org.diskspanner.query.ComponentIds;
import org.diskspanner.query.DualTreeBfs;
import org.diskspanner.work.HeapSizes;
import org.diskspanner.work.StepCounter;
import org.diskspanner.work.UnionFind;

/**
 * Known components, the <em>base</em>, with later changes applied one by one. The base itself stays as it is.
 *
 * <p>Components that a change touches get <em>labels</em> in a union-find. An insertion unites the labels of the disks
 * that it meets. A removal gives a new label to each piece that it cuts off, which a {@link SplitSearch} finds. The
 * heap grows with the number of changes and the size of those pieces.
 *
 * <p>If the node that gave a component its id is removed or cut off, the rest of the component is searched for its new
 * id. For a piece of p among k disks that happens with probability p/k, so it is expected to cost no more than the piece.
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

    /** For each root label whose component is not empty, the id of that component. */
    private final LongArrayList ids = new LongArrayList();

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
     * @param bfsSteps counts the breadth-first searches for pieces that are cut off, and for ids
     */
    void apply(DiskChange change, KdTree tree, StepCounter localSteps, StepCounter bfsSteps) {
        localSteps.add(STEPS_PER_CHANGE);
        Disk before = change.before();
        Disk after = change.after();
        tree.update(before == null ? List.of() : List.of(before), after == null ? List.of() : List.of(after));
        int oldLabel = before == null ? -1 : labelOrCreate(before.slot());
        if (after != null) {
            int label = newLabel(1, after.id());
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
            List<List<Disk>> pieces = new SplitSearch(space, tree, neighbors, localSteps, bfsSteps).piecesCutOff();
            int rest = labels.find(oldLabel);
            labels.shrink(rest, 1);
            count -= neighbors.isEmpty() ? 1 : 0;
            boolean idIsCutOff = cutOff(pieces, rest);
            boolean staysInRest = after != null && labelOf(after.slot()) == rest;
            if (idIsCutOff || (ids.get(rest) == before.id() && !staysInRest)) {
                searchForId(rest, neighbors, tree, bfsSteps);
            }
        }
    }

    /** Takes pieces out of a root label's component, and returns whether one of them has the node that gave it its id. */
    private boolean cutOff(List<List<Disk>> pieces, int rest) {
        boolean idIsCutOff = false;
        for (List<Disk> piece : pieces) {
            long id = piece.stream().mapToLong(Disk::id).reduce(ComponentIds.NONE, ComponentIds::ofUnion);
            int fresh = newLabel(piece.size(), id);
            piece.forEach(member -> labelOfSlot.put(member.slot(), fresh));
            labels.shrink(rest, piece.size());
            count++;
            idIsCutOff |= id == ids.get(rest);
        }
        return idIsCutOff;
    }

    /** Finds the id of a root label's component by a search of all its disks, from those neighbours that lie in it. */
    private void searchForId(int rest, List<Disk> neighbors, KdTree tree, StepCounter steps) {
        ids.set(rest, ComponentIds.NONE);
        BfsVisitor visitor = (disk, index, parent) -> {
            ids.set(rest, ComponentIds.ofUnion(ids.get(rest), disk.id()));
            return true;
        };
        DualTreeBfs search = new DualTreeBfs(tree.snapshot(), visitor, steps);
        neighbors.stream().filter(neighbor -> labelOf(neighbor.slot()) == rest).forEach(search::start);
        search.finish();
    }

    /** How many labels there are, including those that no disk has any more. */
    int labelCount() {
        return labels.count();
    }

    private int newLabel(int size, long id) {
        ids.add(id);
        return labels.add(size);
    }

    private void unite(int a, int b) {
        int first = labels.find(a);
        int second = labels.find(b);
        if (labels.unite(first, second)) {
            ids.set(labels.find(first), ComponentIds.ofUnion(ids.get(first), ids.get(second)));
            count--;
        }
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
            label = newLabel(base.sizeOf(slot), base.idOf(slot));
            labelOfComponent.put(base.componentOf(slot), label);
        }
        return label;
    }

    /** Untouched components of the base have even keys, and labelled components odd ones. */
    @Override
    public int componentOf(int slot) {
        int label = labelOf(slot);
        return label < 0 ? 2 * base.componentOf(slot) : 2 * label + 1;
    }

    @Override
    public long idOf(int slot) {
        int label = labelOf(slot);
        return label < 0 ? base.idOf(slot) : ids.get(label);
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
        base.forEachComponent((key, size, id) -> {
            if (!labelOfComponent.containsKey(key)) {
                visitor.visit(2 * key, size, id);
            }
        });
        for (int label = 0; label < labels.count(); label++) {
            if (labels.find(label) == label && labels.size(label) > 0) {
                visitor.visit(2 * label + 1, labels.size(label), ids.get(label));
            }
        }
    }

    @Override
    public long heapBytes() {
        long cells = (long) labelOfSlot.keys.length + labelOfComponent.keys.length;
        return base.heapBytes()
                + HeapSizes.openTable(cells, Integer.BYTES, Integer.BYTES)
                + labels.heapBytes()
                + HeapSizes.array(ids.buffer.length, Long.BYTES);
    }
}
