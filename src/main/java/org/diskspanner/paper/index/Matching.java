package org.diskspanner.paper.index;

import java.util.Objects;
import java.util.function.BiConsumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * A maximal bichromatic matching between two indexes with no disk in common: pairs that meet, such that no unmatched
 * disk on the left meets an unmatched one on the right. So it is empty only if no two disks meet across.
 *
 * <p>The unmatched disks of each side are a {@link Branch} of its index. Update an index by one disk, then tell each of
 * its matchings, which costs one query and O(log n) time. A matching need not be told of a disk that meets nothing on
 * the other side. An empty matching has no state, so drop it, and make a new one when a disk may start it again.
 */
public final class Matching {
    private static final long BYTES = HeapSizes.instance(Matching.class);
    private static final long BYTES_OF_BRANCHES = HeapSizes.instance(Branches.class) + 2 * Branch.BYTES;

    private final IntersectionIndex left;
    private final IntersectionIndex right;

    /** One of the pairs. It stays the witness until one of its disks goes. */
    private @Nullable Disk leftWitness;

    private @Nullable Disk rightWitness;

    /** Null in most matchings: the witness is the only pair, and no search beside it has been slow. */
    private @Nullable Branches branches;

    /** An empty matching. The caller must know that no pair meets across, but for the next disk that it adds. */
    public Matching(IntersectionIndex left, IntersectionIndex right) {
        this.left = left;
        this.right = right;
    }

    /** A maximal matching of whatever the indexes hold, by one query for each disk of the smaller. */
    public static Matching between(IntersectionIndex left, IntersectionIndex right) {
        Matching matching = new Matching(left, right);
        IntersectionIndex smaller = left.size() <= right.size() ? left : right;
        smaller.forEach(disk -> matching.added(smaller, disk));
        return matching;
    }

    /**
     * A matching of one pair, the witness that inserting all disks of both indexes by id would give. It tries all pairs,
     * and is empty if none meets. The caller must then add each other disk of one side.
     */
    public static Matching ofEarliestPair(IntersectionIndex left, IntersectionIndex right, Space space) {
        Matching matching = new Matching(left, right);
        left.forEach(onLeft -> right.forEach(onRight -> {
            boolean isEarlier = matching.isEmpty()
                    || Math.max(onLeft.id(), onRight.id())
                            < Math.max(
                                    matching.leftWitness().id(),
                                    matching.rightWitness().id());
            if (isEarlier && space.meets(onLeft, onRight)) {
                matching.witness(onLeft, onRight);
            }
        }));
        return matching;
    }

    /** The heap of a matching with this many pairs whose searches are fast; 0 for an empty one, which is not kept. */
    public static long bytes(int pairs) {
        return pairs <= 1 ? pairs * BYTES : bytesWithBranches(pairs);
    }

    /** The heap of this matching, without the views of fallback indexes. It is 0 for an empty one. */
    public long heapBytes() {
        return branches == null ? bytes(size()) : bytesWithBranches(size());
    }

    public IntersectionIndex left() {
        return left;
    }

    public IntersectionIndex right() {
        return right;
    }

    public boolean isEmpty() {
        return leftWitness == null;
    }

    /** The number of pairs. */
    public int size() {
        return branches != null ? branches.left.hiddenCount() : isEmpty() ? 0 : 1;
    }

    /** The left disk of one pair, in a matching that is not empty. The pair changes only when one of the two goes. */
    public Disk leftWitness() {
        return Objects.requireNonNull(leftWitness);
    }

    /** The partner of {@link #leftWitness()}. */
    public Disk rightWitness() {
        return Objects.requireNonNull(rightWitness);
    }

    /** Visits each pair, left disk first. */
    public void forEachPair(BiConsumer<Disk, Disk> visitor) {
        opened().left.forEachHidden(visitor);
    }

    /** Updates the matching after a disk has been inserted into {@code side}, one of the two indexes. */
    public void added(IntersectionIndex side, Disk disk) {
        boolean onLeft = side == left;
        if (isEmpty()) {
            Disk partner = (onLeft ? right : left).meeting(disk);
            if (partner != null) {
                witness(onLeft ? disk : partner, onLeft ? partner : disk);
            }
        } else if (size() < (onLeft ? right : left).size()) {
            Branches open = opened();
            open.match(onLeft, disk);
            close(open);
        }
    }

    /** Updates the matching after a disk has been removed from {@code side}, one of the two indexes. */
    public void removed(IntersectionIndex side, Disk disk) {
        boolean onLeft = side == left;
        boolean wasWitness = !isEmpty() && disk.equals(onLeft ? leftWitness() : rightWitness());
        if (branches == null && !wasWitness) {
            return;
        }
        Branches open = opened();
        Disk partner = open.side(onLeft).restore(disk);
        if (partner == null) {
            return;
        }
        open.side(!onLeft).restore(partner);
        open.match(!onLeft, partner);
        if (wasWitness) {
            leftWitness = null;
            rightWitness = null;
            open.left.forFirstHidden(this::witness);
        }
        close(open);
    }

    private static long bytesWithBranches(int pairs) {
        return BYTES + BYTES_OF_BRANCHES + 2 * Branch.BYTES_PER_HIDDEN_DISK * pairs;
    }

    private void witness(Disk onLeft, Disk onRight) {
        leftWitness = onLeft;
        rightWitness = onRight;
    }

    /** The two branches. If they are not kept, they are made for this one call. */
    private Branches opened() {
        if (branches != null) {
            return branches;
        }
        Branches open = new Branches(left.branch(), right.branch());
        if (!isEmpty()) {
            open.left.hide(leftWitness(), rightWitness());
            open.right.hide(rightWitness(), leftWitness());
        }
        return open;
    }

    /**
     * Keeps the branches if they hold more than one pair, or if one has a view of a fallback index. The view remembers
     * what slow searches have cost and found, so without it each search could be as slow as the first.
     */
    private void close(Branches open) {
        branches = open.left.hiddenCount() > 1 || open.left.hasView() || open.right.hasView() ? open : null;
    }

    private record Branches(Branch left, Branch right) {
        Branch side(boolean onLeft) {
            return onLeft ? left : right;
        }

        /** Pairs an unmatched disk with an unmatched one of the other side, if it meets any. */
        void match(boolean onLeft, Disk disk) {
            Disk partner = side(!onLeft).meeting(disk);
            if (partner != null) {
                side(onLeft).hide(disk, partner);
                side(!onLeft).hide(partner, disk);
            }
        }
    }
}
