package org.diskspanner.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * A dynamic k-d tree over the positions of disks, whose nodes bound the positions, radii and ranks below them.
 *
 * <p>A subtree that gets unbalanced is rebuilt, as in a scapegoat tree, so the depth is O(log n) and an update takes
 * O(log² n) amortised time in any order. Searches have no good worst-case bound: they are slow when many disks nearly
 * meet the query but do not. Searches change nothing.
 *
 * <p>Either all disks of a tree have a {@link Partition}, or none has, and likewise a time. The tree splits by
 * partition first, then by time down to about one window, and then by position. So each partition lies in a few
 * subtrees of its own, and only the nodes above those and the leaves of small partitions {@link
 * KdNode#mixesPartitions mix} them. A search from a disk finds its {@link Scope} in O(log n) steps. A search from a
 * location would have to look at every partition and every window, so {@link #numbering the tree of a layer} also keeps
 * disks with scopes in a second tree, which splits by position alone.
 *
 *
 * <p>The tree is persistent by path copying: an update copies those nodes on its path that a {@link #snapshot} or a
 * {@link #fork} may hold, and no others.
 */
public final class KdTree {
    /** A box counts as a clique if its diagonal is within this share of the range. The rest is a margin for rounding. */
    private static final double CLIQUE_SHARE = 0.995;

    private final Space space;

    /** Whether this tree keeps {@link #rootByPosition} whenever its disks have scopes. */
    private final boolean servesLocations;

    private @Nullable KdNode root;

    /** The second tree, which ignores scopes. */
    private @Nullable KdNode rootByPosition;

    public KdTree(Space space, List<Disk> disks) {
        this(new DiskSnapshot(space, disks.isEmpty() ? null : MedianSplits.treeOf(new DiskArray(disks, true))));
    }

    /** A tree of a snapshot's disks, in constant time. It keeps the second tree if the snapshot has one. */
    public KdTree(DiskSnapshot snapshot) {
        this(snapshot, snapshot.rootByPosition() != null);
    }

    private KdTree(DiskSnapshot snapshot, boolean servesLocations) {
        this.space = snapshot.space();
        this.servesLocations = servesLocations;
        this.root = snapshot.root();
        this.rootByPosition = snapshot.rootByPosition();
    }

    /**
     * The tree of a layer. It holds copies of the disks whose slots count from 0 in the order of {@link #disks}, so near
     * disks lie near each other in memory. Whenever its disks have scopes, it keeps the second tree for {@link
     * DiskSnapshot#forSearchFrom searches from a location}, which doubles its heap and the cost of an update.
     *
     * @param disks is overwritten with the copies, so that the heap never holds all disks twice
     */
    public static KdTree numbering(Space space, Disk... disks) {
        KdNode root = disks.length == 0 ? null : MedianSplits.numberedTreeOf(new DiskArray(disks, true));
        KdTree tree = new KdTree(new DiskSnapshot(space, root), true);
        tree.updateByPosition(List.of(), List.of());
        return tree;
    }

    /** The root, for searches that the caller implements. It is null in an empty tree. */
    public @Nullable KdNode root() {
        return root;
    }

    /** The root of the second tree, or null if there is none. */
    @Nullable
    KdNode rootByPosition() {
        return rootByPosition;
    }

    /** The disks as they are now, in constant time. Any number of threads may call this between two changes. */
    public DiskSnapshot snapshot() {
        return new DiskSnapshot(space, shared(root), shared(rootByPosition));
    }

    /** An independent copy of this tree, in constant time. */
    public KdTree fork() {
        return new KdTree(snapshot(), servesLocations);
    }

    private static @Nullable KdNode shared(@Nullable KdNode node) {
        if (node != null) {
            node.share();
        }
        return node;
    }

    public int size() {
        return root == null ? 0 : root.size();
    }

    /** All disks, in an order that keeps near ones together. */
    public List<Disk> disks() {
        return new DiskSnapshot(space, root).disks();
    }

    /**
     * Removes and adds disks as one batch, in parallel if it is large. A moved disk is in both lists, which may be in
     * any order. If this throws, the tree must be discarded, but its snapshots and forks stay valid.
     *
     * @param removed disks that are in the tree before the batch, each once
     * @param added disks whose ids are not in the tree once {@code removed} are gone
     */
    public void update(List<Disk> removed, List<Disk> added) {
        root = BatchUpdate.apply(root, removed, added, true);
        updateByPosition(removed, added);
    }

    /** Applies a batch to the second tree, after the first has taken it. */
    private void updateByPosition(List<Disk> removed, List<Disk> added) {
        if (!servesLocations || root == null || root.firstScope() == null) {
            rootByPosition = null;
        } else if (rootByPosition == null) {
            rootByPosition = MedianSplits.treeOf(new DiskArray(disks(), false));
        } else {
            rootByPosition = BatchUpdate.apply(rootByPosition, removed, added, false);
        }
    }

    /** An {@link #update} that adds one disk. */
    public void insert(Disk disk) {
        update(List.of(), List.of(disk));
    }

    /** An {@link #update} that removes one disk. */
    public void remove(Disk disk) {
        update(List.of(disk), List.of());
    }

    /** Visits every disk that meets the query, which need not be in the tree, except those with the query's id. */
    public void forEachMeeting(Disk query, Consumer<Disk> visitor) {
        anyMeeting(query, disk -> {
            visitor.accept(disk);
            return false;
        });
    }

    /** Like {@link #forEachMeeting}, but stops at the first disk that passes the test, and says if there was one. */
    public boolean anyMeeting(Disk query, Predicate<Disk> test) {
        return root != null && anyMeeting(root, query, test);
    }

    /**
     * Some of the disks that meet the query, such that each of the others meets one of them. So they lie in every
     * component that the query touches, and their number does not grow with density. Those with the query's id are left
     * out.
     */
    public List<Disk> someMeeting(Disk query, StepCounter steps) {
        List<Disk> found = new ArrayList<>();
        if (root != null) {
            for (TimeSide side : TimeSide.around(query)) {
                someMeeting(root, query, side, false, found, steps);
            }
        }
        return found;
    }

    /**
     * Searches one side of the query's time, and returns whether it has found a disk. One disk is enough for a subtree
     * whose disks on that side all meet each other.
     */
    private boolean someMeeting(
            KdNode node, Disk query, TimeSide side, boolean inClique, List<Disk> found, StepCounter steps) {
        steps.add(1);
        if (!space.mayMeet(query, node) || !side.mayHold(query, node)) {
            return false;
        }
        boolean oneIsEnough = inClique || isClique(node, query);
        int before = found.size();
        if (node.isLeaf()) {
            steps.add(node.size());
            anyMeeting(node, query, disk -> side.holds(query, disk) && found.add(disk) && oneIsEnough);
        } else if (!someMeeting(node.left(), query, side, oneIsEnough, found, steps) || !oneIsEnough) {
            someMeeting(node.right(), query, side, oneIsEnough, found, steps);
        }
        return found.size() > before;
    }

    /** True only if those of a node's disks that meet the query on one side of its time all meet each other. */
    private boolean isClique(KdNode node, Disk query) {
        double sum = 0;
        for (int axis = 0; axis < space.dimensions(); axis++) {
            double width = node.high(axis) - node.low(axis);
            sum += width * width;
        }
        double range = space.meet().range(node.minRadius(), node.minRadius());
        boolean shareScopes = query.hasTime() ? !node.mixesPartitions() : node.allShare(node);
        return shareScopes && space.surelyWithin(Math.sqrt(sum), CLIQUE_SHARE * range);
    }

    private boolean anyMeeting(KdNode node, Disk query, Predicate<Disk> test) {
        if (!space.mayMeet(query, node)) {
            return false;
        }
        if (!node.isLeaf()) {
            return anyMeeting(node.left(), query, test) || anyMeeting(node.right(), query, test);
        }
        for (int i = 0; i < node.size(); i++) {
            Disk disk = node.disk(i);
            if (disk.id() != query.id() && space.meets(query, disk) && test.test(disk)) {
                return true;
            }
        }
        return false;
    }
}
