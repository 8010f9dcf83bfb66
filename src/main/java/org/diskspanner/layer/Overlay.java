package org.diskspanner.layer;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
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

    /** A fork of the committed tree, with the writes made in it. */
    private final BoxTree tree;

    /** A disk's label is the first that it has: by its id, or by its committed component. */
    private final LongIntHashMap labelOfDisk = new LongIntHashMap();

    private final LongIntHashMap labelOfComponent = new LongIntHashMap();
    private final Labels labels = new Labels();
    private int count;
    private long steps;

    /** The space is that of the base, unless the base is empty. */
    public Overlay(CommittedDisks base, Space space) {
        this.base = base;
        this.baseRevision = base.revision();
        this.space = space;
        this.tree = base.size() == 0 ? new BoxTree(space, List.of()) : base.tree().fork();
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
        // The new place counts before the old one is given up, so a move that keeps its neighbours cuts nothing.
        int oldLabel = before == null ? -1 : labelled(before);
        if (before != null) {
            tree.remove(before);
            if (own.remove(before.id()) == null) {
                hidden.add(before.id());
            }
        }
        if (after != null) {
            insert(after);
        }
        if (before != null) {
            leave(before, oldLabel, after);
        }
    }

    private void insert(Disk disk) {
        int label = labels.add(1);
        count++;
        labelOfDisk.put(disk.id(), label);
        someNeighbors(disk).forEach(neighbor -> unite(label, labelled(neighbor)));
        own.put(disk.id(), disk);
        tree.insert(disk);
    }

    /** Takes a disk that has left the tree out of its component. */
    private void leave(Disk disk, int oldLabel, @Nullable Disk successor) {
        List<Disk> neighbors = someNeighbors(disk);
        if (successor != null && space.meets(disk, successor)) {
            neighbors.add(0, successor);
            unite(oldLabel, labelled(successor));
        }
        labels.shrink(oldLabel, 1);
        count -= neighbors.isEmpty() ? 1 : 0;
        Pieces pieces = new Pieces(space, tree, neighbors);
        for (List<Disk> piece : pieces.cutOff()) {
            int fresh = labels.add(piece.size());
            piece.forEach(member -> labelOfDisk.put(member.id(), fresh));
            labels.shrink(oldLabel, piece.size());
            count++;
        }
        steps += pieces.steps();
    }

    /** Every other neighbour meets one of these. */
    private List<Disk> someNeighbors(Disk disk) {
        List<Disk> found = tree.someMeeting(disk, other -> true);
        steps += found.size();
        return found;
    }

    /** How many disks the writes have had to look at. */
    long steps() {
        return steps;
    }

    private void unite(int a, int b) {
        count -= labels.unite(a, b) ? 1 : 0;
    }

    /** The root label of a disk's component, or -1 if no write has touched it. */
    private int labelOf(Disk disk) {
        int label = labelOfDisk.getOrDefault(disk.id(), -1);
        label = label >= 0 ? label : labelOfComponent.getOrDefault(base.componentId(disk), -1);
        return label < 0 ? label : labels.find(label);
    }

    /** Like {@link #labelOf}, but makes a label if there is none. */
    private int labelled(Disk disk) {
        int label = labelOf(disk);
        if (label < 0) {
            label = labels.add(base.componentSize(disk));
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
    public DiskSnapshot snapshot() {
        return tree.snapshot();
    }

    @Override
    public void forEachDisk(Consumer<Disk> visitor) {
        tree.disks().forEach(visitor);
    }

    @Override
    public void forEachNeighbor(Disk disk, Consumer<Disk> visitor) {
        tree.forEachMeeting(disk, visitor);
    }

    @Override
    public long componentId(Disk disk) {
        int label = labelOf(disk);
        return label < 0 ? base.componentId(disk) : LABELLED + label;
    }

    @Override
    public int componentSize(Disk disk) {
        int label = labelOf(disk);
        return label < 0 ? base.componentSize(disk) : labels.size(label);
    }

    @Override
    public int componentCount() {
        return count;
    }
}
