package org.diskspanner.query;

/**
 * The rule that gives a set of disks, such as a component, its id: the id of the node whose id has the least
 * {@link #hash}. So the id depends only on which nodes are in the set, and disjoint sets have different ids.
 *
 * <p>The least node id would do that too, but a sliding window always deletes its oldest node. A change of one among k
 * nodes hits the least hash only with probability 1/k, so a large component seldom changes its id.
 */
public final class ComponentIds {
    /** The id of the empty set. No node has it. */
    public static final long NONE = -1;

    private ComponentIds() {}

    /** The id of the union of two sets with these ids. The id of a set of one disk is that of its node. */
    public static long ofUnion(long a, long b) {
        return a == NONE || (b != NONE && hash(b) < hash(a)) ? b : a;
    }

    /**
     * The output function of the generator SplitMix64. It is a bijection, so no two nodes tie. Users store component ids,
     * and the members of a cluster must agree on them, so it must never change.
     */
    static long hash(long node) {
        long bits = node + 0x9E3779B97F4A7C15L;
        bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return bits ^ (bits >>> 31);
    }
}
