package org.diskspanner.layer;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * The committed disks with one transaction's own writes on top. It is private to that transaction and changes nothing
 * that is shared, so it is the same for every construction and blocks nobody.
 *
 * <p>Components that the writes touch get <em>labels</em> in a union-find. An insert unites the labels of the disks
 * that it meets. A removal gives new labels to the {@link Pieces} that it cuts off.
 */
public final class Overlay implements LayerView {
    /** Ids from here on are labels; those below are the committed ones. */
    private static final long LABELLED = 1L << 32;

    private final CommittedDisks base;
    private final long baseRevision;
    private final Space space;
    private final LongHashSet hidden = new LongHashSet();
    private final LongObjectHashMap<Disk> own = new LongObjectHashMap<>();
    private final BoxTree ownTree;

    /** A disk's label is the first that it has: by its id, or by its committed component. */
    private final LongIntHashMap labelOfDisk = new LongIntHashMap();

    private final LongIntHashMap labelOfComponent = new LongIntHashMap();
    private final IntArrayList parents = new IntArrayList();
    private final IntArrayList sizes = new IntArrayList();
    private int count;

    /** The space is that of the base, unless the base is empty. */
    public Overlay(CommittedDisks base, Space space) {
        this.base = base;
        this.baseRevision = base.revision();
        this.space = space;
        this.ownTree = new BoxTree(space, List.of());
        this.count = base.componentCount();
    }

    /** Whether the overlay still fits: no commit has changed its base. */
    public boolean liesOn(CommittedDisks committed, Space wanted) {
        return base == committed && baseRevision == committed.revision() && space.equals(wanted);
    }

    public boolean changesNothing() {
        return hidden.isEmpty() && own.isEmpty();
    }

    /** Does nothing if the node is like that already. */
    public void apply(NodeChange change) {
        Disk before = disk(change.id());
        Disk after = change.disk();
        if (Objects.equals(before, after)) {
            return;
        }
        if (before != null) {
            remove(before);
        }
        if (after != null) {
            insert(after);
        }
    }

    private void insert(Disk disk) {
        int label = newLabel(1);
        count++;
        labelOfDisk.put(disk.id(), label);
        someNeighbors(disk).forEach(neighbor -> unite(find(label), labelled(neighbor)));
        own.put(disk.id(), disk);
        ownTree.insert(disk);
    }

    private void remove(Disk disk) {
        int label = labelled(disk);
        sizes.set(label, sizes.get(label) - 1);
        if (own.remove(disk.id()) != null) {
            ownTree.remove(disk);
        } else {
            hidden.add(disk.id());
        }
        List<Disk> neighbors = someNeighbors(disk);
        count -= neighbors.isEmpty() ? 1 : 0;
        for (List<Disk> piece : Pieces.cutOff(this, neighbors)) {
            int fresh = newLabel(piece.size());
            piece.forEach(member -> labelOfDisk.put(member.id(), fresh));
            sizes.set(label, sizes.get(label) - piece.size());
            count++;
        }
    }

    /** Every other neighbour meets one of these. */
    private List<Disk> someNeighbors(Disk disk) {
        List<Disk> found = base.tree().someMeeting(disk, other -> !hidden.contains(other.id()));
        found.addAll(ownTree.someMeeting(disk, other -> true));
        return found;
    }

    private void unite(int a, int b) {
        if (a != b) {
            int larger = sizes.get(a) >= sizes.get(b) ? a : b;
            sizes.set(larger, sizes.get(a) + sizes.get(b));
            parents.set(a + b - larger, larger);
            count--;
        }
    }

    private int newLabel(int size) {
        parents.add(parents.size());
        sizes.add(size);
        return parents.size() - 1;
    }

    private int find(int label) {
        int at = label;
        while (parents.get(at) != at) {
            parents.set(at, parents.get(parents.get(at)));
            at = parents.get(at);
        }
        return at;
    }

    /** The root label of a disk's component, or -1 if no write has touched it. */
    private int labelOf(Disk disk) {
        int label = labelOfDisk.getOrDefault(disk.id(), -1);
        label = label >= 0 ? label : labelOfComponent.getOrDefault(base.componentId(disk), -1);
        return label < 0 ? label : find(label);
    }

    /** Like {@link #labelOf}, but makes a label if there is none. */
    private int labelled(Disk disk) {
        int label = labelOf(disk);
        if (label < 0) {
            label = newLabel(base.componentSize(disk));
            labelOfComponent.put(base.componentId(disk), label);
        }
        return label;
    }

    @Override
    public Space space() {
        return space;
    }

    @Override
    public @Nullable Disk disk(long id) {
        Disk disk = own.get(id);
        return disk != null || hidden.contains(id) ? disk : base.disk(id);
    }

    @Override
    public void forEachDisk(Consumer<Disk> visitor) {
        base.forEachDisk(unlessHidden(visitor));
        ownTree.disks().forEach(visitor);
    }

    @Override
    public void forEachNeighbor(Disk disk, Consumer<Disk> visitor) {
        base.forEachNeighbor(disk, unlessHidden(visitor));
        ownTree.forEachMeeting(disk, visitor);
    }

    private Consumer<Disk> unlessHidden(Consumer<Disk> visitor) {
        return disk -> {
            if (!hidden.contains(disk.id())) {
                visitor.accept(disk);
            }
        };
    }

    @Override
    public long componentId(Disk disk) {
        int label = labelOf(disk);
        return label < 0 ? base.componentId(disk) : LABELLED + label;
    }

    @Override
    public int componentSize(Disk disk) {
        int label = labelOf(disk);
        return label < 0 ? base.componentSize(disk) : sizes.get(label);
    }

    @Override
    public int componentCount() {
        return count;
    }
}
