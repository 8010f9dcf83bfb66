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
 *
 * <p>Finding a large piece takes long. Once that has cost as much as building {@link PrivateComponents} would, they are
 * built and take over from the labels, so writes that cut and join a component again and again stay linear.
 */
public final class Overlay implements LayerView {
    /** Ids from here on are labels; those below are the committed ones. */
    private static final long LABELLED = 1L << 32;

    /** A removal may take this many steps without counting as a long search. */
    private static final int SHORT_SEARCH = 256;

    /** Building private components takes about as long as this many steps for each disk. */
    private static final int STEPS_TO_BUILD = 32;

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
    private long longSearchSteps;
    private @Nullable PrivateComponents rebuilt;

    /** The space is that of the base, unless the base is empty. */
    public Overlay(CommittedDisks base, Space space) {
        this.base = base;
        this.baseRevision = base.revision();
        this.space = space;
        this.tree =
                base.size() == 0 ? new BoxTree(space, List.of()) : base.tree().fork();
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
            tree.remove(before);
            if (own.remove(before.id()) == null) {
                hidden.add(before.id());
            }
        }
        if (after != null) {
            tree.insert(after);
            own.put(after.id(), after);
        }
        if (rebuilt != null) {
            rebuilt.apply(change.id(), after);
            return;
        }
        relabel(before, after);
        if (longSearchSteps > (long) STEPS_TO_BUILD * tree.size() && PrivateComponents.fit(tree.size())) {
            rebuilt = new PrivateComponents(space, tree.disks());
        }
    }

    /** The new place counts before the old one is given up, so a move that keeps its neighbours cuts nothing. */
    private void relabel(@Nullable Disk before, @Nullable Disk after) {
        int oldLabel = before == null ? -1 : labelled(before);
        if (after != null) {
            arrive(after);
        }
        if (before != null) {
            leave(before, oldLabel, after);
        }
    }

    private void arrive(Disk disk) {
        int label = labels.add(1);
        count++;
        labelOfDisk.put(disk.id(), label);
        someNeighbors(disk).forEach(neighbor -> unite(label, labelled(neighbor)));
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
        longSearchSteps += Math.max(0, pieces.steps() - SHORT_SEARCH);
    }

    /** Every other neighbour meets one of these. */
    private List<Disk> someNeighbors(Disk disk) {
        List<Disk> found = tree.someMeeting(disk, other -> true);
        steps += found.size();
        return found;
    }

    boolean hasPrivateComponents() {
        return rebuilt != null;
    }

    /** How many disks the labels have had to look at. */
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
    public long componentId(Disk disk) {
        if (rebuilt != null) {
            return rebuilt.components().componentOf(rebuilt.slotOf(disk));
        }
        int label = labelOf(disk);
        return label < 0 ? base.componentId(disk) : LABELLED + label;
    }

    @Override
    public int componentSize(Disk disk) {
        if (rebuilt != null) {
            return rebuilt.components().sizeOf(rebuilt.slotOf(disk));
        }
        int label = labelOf(disk);
        return label < 0 ? base.componentSize(disk) : labels.size(label);
    }

    @Override
    public int componentCount() {
        return rebuilt == null ? count : rebuilt.components().count();
    }

    @Override
    public void forEachComponent(ComponentVisitor visitor) {
        if (rebuilt != null) {
            rebuilt.components().forEachComponent((id, size, someSlot) -> visitor.visit(id, size));
            return;
        }
        base.forEachComponent((id, size) -> {
            if (!labelOfComponent.containsKey(id)) {
                visitor.visit(id, size);
            }
        });
        for (int label = 0; label < labels.count(); label++) {
            if (labels.find(label) == label && labels.size(label) > 0) {
                visitor.visit(LABELLED + label, labels.size(label));
            }
        }
    }
}
