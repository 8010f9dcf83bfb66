package org.diskspanner.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The disks that a {@link KdTree} held at one moment. It never changes, so any thread may search it without a lock.
 *
 * @param root null if there are no disks
 * @param rootByPosition the same disks in a tree that ignores their scopes, or null if there is no such tree
 */
public record DiskSnapshot(
        Space space, @Nullable KdNode root, @Nullable KdNode rootByPosition) {
    public DiskSnapshot(Space space, @Nullable KdNode root) {
        this(space, root, null);
    }

    /** Builds a tree of these disks, in O(n log n) time. */
    public static DiskSnapshot of(Space space, List<Disk> disks) {
        return new KdTree(space, disks).snapshot();
    }

    /**
     * These disks, in the tree that suits a search from a disk or a location. A location without a scope is in
     * every partition at every time, so it gets the tree that ignores them, if there is one.
     */
    public DiskSnapshot forSearchFrom(Disk query) {
        return forSearchIn(query.scope());
    }

    /** These disks, in the tree that suits a search in a scope, or in all scopes for null. */
    public DiskSnapshot forSearchIn(@Nullable Scope scope) {
        return scope == null && rootByPosition != null ? new DiskSnapshot(space, rootByPosition) : this;
    }

    /** These disks for a {@link KdTree} that is never searched from a location, and so need not update two trees. */
    public DiskSnapshot withoutTreeByPosition() {
        return new DiskSnapshot(space, root);
    }

    public int size() {
        return root == null ? 0 : root.size();
    }

    /** All disks, in an order that keeps near ones together. */
    public List<Disk> disks() {
        List<Disk> all = new ArrayList<>(size());
        if (root != null) {
            select(root, box -> true, disk -> true, all);
        }
        return all;
    }

    /** The wanted disks, in the order of {@link #disks}. Looks only into boxes that may hold one. */
    public List<Disk> select(Predicate<KdNode> mayHold, Predicate<Disk> wanted) {
        List<Disk> found = new ArrayList<>();
        if (root != null) {
            select(root, mayHold, wanted, found);
        }
        return found;
    }

    private static void select(KdNode node, Predicate<KdNode> mayHold, Predicate<Disk> wanted, List<Disk> found) {
        if (!mayHold.test(node)) {
            return;
        }
        if (node.isLeaf()) {
            for (int i = 0; i < node.size(); i++) {
                if (wanted.test(node.disk(i))) {
                    found.add(node.disk(i));
                }
            }
        } else {
            select(node.left(), mayHold, wanted, found);
            select(node.right(), mayHold, wanted, found);
        }
    }
}
