package org.diskspanner.layer.live;

import com.carrotsearch.hppc.LongHashSet;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import org.diskspanner.work.HeapSizes;

/**
 * The nodes whose outgoing relationships may differ from a spanner's edges. Writing a node compares the two first, so a
 * node that is marked needlessly costs only time. A first build, a restart, a change of config and the commits that
 * write no relationships all just mark nodes as dirty. They are never stored.
 *
 * <p>A dirty node is of one of two kinds, or both:
 *
 * <ul>
 *   <li><b>Wrong:</b> it may lack a relationship, or have a false one.
 *   <li><b>Surplus:</b> it has all that it should have, and more that are sound, since they join disks that meet.
 * </ul>
 *
 * <p>A job <em>takes</em> the nodes, writes them beside the commits, and reports them as written. A node stays dirty
 * until then, and also after that if it has been added again meanwhile. All methods may be called from any thread.
 */
public final class DirtyNodes {

    /** The nodes of one kind: those that were added since the last take, and those that were taken. */
    private static final class Generations {
        private LongHashSet added = new LongHashSet();
        private LongHashSet taken = new LongHashSet();

        long[] take() {
            if (taken.isEmpty()) {
                taken = added;
            } else {
                taken.addAll(added);
            }
            added = new LongHashSet();
            return taken.toArray();
        }

        void removeTaken(long[] nodes) {
            taken = without(taken, nodes);
        }

        void remove(long[] nodes) {
            removeTaken(nodes);
            added = without(added, nodes);
        }

        /** Removes nodes from a set. An emptied set is replaced by a new one, since a hash set never shrinks. */
        private static LongHashSet without(LongHashSet set, long[] nodes) {
            if (set.isEmpty()) {
                return set;
            }
            for (long node : nodes) {
                set.remove(node);
            }
            return set.isEmpty() ? new LongHashSet() : set;
        }

        int size() {
            return added.size() + taken.size();
        }

        long heapBytes() {
            return size() == 0
                    ? 0
                    : HeapSizes.openTable(added.keys.length, Long.BYTES, 0)
                            + HeapSizes.openTable(taken.keys.length, Long.BYTES, 0);
        }

        void addTo(LongHashSet nodes) {
            nodes.ensureCapacity(nodes.size() + size());
            nodes.addAll(added);
            nodes.addAll(taken);
        }
    }

    @GuardedBy("this")
    private final Generations wrong = new Generations();

    @GuardedBy("this")
    private final Generations surplus = new Generations();

    DirtyNodes() {}

    public synchronized void addWrong(long... nodes) {
        wrong.added.addAll(nodes);
    }

    public synchronized void addSurplus(long... nodes) {
        surplus.added.addAll(nodes);
    }

    /** How many nodes are wrong. One that was added again after it was taken counts twice. */
    public synchronized int wrongCount() {
        return wrong.size();
    }

    public synchronized boolean hasSurplus() {
        return surplus.size() > 0;
    }

    public synchronized boolean isEmpty() {
        return wrong.size() + surplus.size() == 0;
    }

    synchronized long heapBytes() {
        return wrong.heapBytes() + surplus.heapBytes();
    }

    /** A copy of the set of wrong nodes. */
    public synchronized LongHashSet wrongNodes() {
        LongHashSet nodes = new LongHashSet();
        wrong.addTo(nodes);
        return nodes;
    }

    /** A copy of the set of all dirty nodes, wrong or with surplus. */
    public synchronized LongHashSet nodes() {
        LongHashSet nodes = wrongNodes();
        surplus.addTo(nodes);
        return nodes;
    }

    /** Takes all wrong nodes, including those that were taken before and are not written yet. */
    public synchronized long[] takeWrong() {
        return wrong.take();
    }

    /** Takes all nodes with surplus, including those that were taken before and still have it. */
    public synchronized long[] takeSurplus() {
        return surplus.take();
    }

    /** Whether a job has taken this node, and nobody has written it since. */
    public synchronized boolean isTaken(long node) {
        return wrong.taken.contains(node) || surplus.taken.contains(node);
    }

    /** Reports that a job has committed the relationships of taken nodes, and at which of them it has left surplus. */
    public synchronized void written(long[] nodes, long[] withSurplus) {
        wrong.removeTaken(nodes);
        surplus.removeTaken(nodes);
        surplus.added.addAll(withSurplus);
    }

    /**
     * Reports what a commit of a {@link SynchronousSpanner} has written.
     *
     * @param reconciled nodes whose relationships are now exactly the spanner's
     * @param trimmed nodes at which it has removed all surplus
     */
    public synchronized void writtenByCommit(long[] reconciled, long[] trimmed) {
        wrong.remove(reconciled);
        surplus.remove(reconciled);
        surplus.remove(trimmed);
    }
}
