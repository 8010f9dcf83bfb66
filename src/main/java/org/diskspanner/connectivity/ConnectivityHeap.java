package org.diskspanner.connectivity;

import org.diskspanner.work.HeapSizes;

/**
 * Estimates the heap of a {@link DynamicConnectivity} that has just been built. That depends on the sizes of its
 * components, since a lone vertex needs no tour, whereas the tour of two vertices takes a whole block.
 */
public final class ConnectivityHeap {
    /** From this size on, a component takes about the same for each vertex, so its size need not be known. */
    public static final int LARGE = 32;

    /** A vertex with more edges than about this has a hash entry for each. See {@link #ofHighDegrees}. */
    public static final int HIGH_DEGREE = AdjacencyLists.SCAN_LIMIT;

    /** The objects that hold the arrays. */
    private static final long FIXED_BYTES = 2048;

    private ConnectivityHeap() {}

    /**
     * The estimate for a graph whose components have been sampled.
     *
     * @param sizes for each of a uniform sample of the vertices, the size of its component, or {@link #LARGE} or more
     */
    public static long estimate(long vertices, long edges, int[] sizes) {
        double[] shares = new double[LARGE];
        for (int size : sizes) {
            if (size < LARGE) {
                shares[size] += 1.0 / sizes.length;
            }
        }
        return estimate(vertices, edges, shares);
    }

    /** The estimate for a random graph, in which the size of a vertex's component has the Borel distribution. */
    public static long estimate(long vertices, long edges) {
        double degree = vertices == 0 ? 0 : 2.0 * edges / vertices;
        double[] shares = new double[LARGE];
        double factorial = 1;
        for (int size = 1; size < LARGE; size++) {
            factorial *= size;
            shares[size] = Math.pow(degree * size, size - 1) * Math.exp(-degree * size) / factorial;
        }
        return estimate(vertices, edges, shares);
    }

    /** What comes on top of an estimate, if the vertices of {@link #HIGH_DEGREE high degree} have so many edges in all. */
    public static long ofHighDegrees(long edges) {
        return HeapSizes.openTable(HeapSizes.tableCapacity(edges), Long.BYTES, Integer.BYTES);
    }

    /** What comes on top of an estimate, if so many vertices each get a weight and a rank. */
    public static long ofWeightsAndRanks(long vertices) {
        return 2 * SparseIntArray.heapBytes(vertices);
    }

    /** Takes, for each size below {@link #LARGE}, the share of the vertices that lie in components of that size. */
    private static long estimate(long vertices, long edges, double[] shares) {
        double components = 0;
        double blocks = 0;
        double inLarge = (double) vertices;
        for (int size = 1; size < LARGE; size++) {
            double ofThisSize = vertices * shares[size] / size;
            components += ofThisSize;
            blocks += size == 1 ? 0 : ofThisSize * BTreeSequences.blocksOfBuild(SpanningForests.tourLength(size));
            inLarge -= ofThisSize * size;
        }
        blocks += inLarge < 1 ? 0 : BTreeSequences.blocksOfBuild(SpanningForests.tourLength((long) inLarge));
        long treeEdges = Math.min(edges, vertices - Math.round(components));
        return FIXED_BYTES
                + AdjacencyLists.heapBytes(vertices, Math.round(vertices * (1 - shares[1])), edges, treeEdges)
                + TourElements.heapBytes(vertices, treeEdges)
                + BTreeBlocks.heapBytes(Math.round(blocks))
                + HeapSizes.array(HeapSizes.tableCapacity(Math.round(components)), Integer.BYTES);
    }
}
