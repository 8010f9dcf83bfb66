package org.diskspanner.geometry;

import com.carrotsearch.hppc.BitMixer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * Keeps track of the heap of a changing {@link KdTree}, without its disks. That depends on how full the leaves are, and
 * on how many nodes the tree shares with another. So it is measured on a sample of the paths from the root, and again
 * whenever a small share of the disks has changed. That costs a few steps for each change, amortised.
 *
 * <p>Only the thread that changes the tree may use it.
 */
public final class TreeHeap {
    /** How many paths a measurement follows. Its error is then about 3%. */
    private static final int PATHS = 64;

    /** The tree is measured again once one in this many disks has changed. */
    private static final int DISKS_PER_CHANGE = 128;

    /** The mean number of disks in a leaf after a build. */
    private static final double FILL_AFTER_BUILD = 13.3;

    /** The mean number of disks in a leaf if each insertion goes to the newest leaf, which is the worst order. */
    private static final double LEAST_FILL = KdLeaf.CAPACITY / 2.0;

    private static final long LEAF_BYTES =
            HeapSizes.instance(KdLeaf.class) + HeapSizes.array(KdLeaf.CAPACITY, HeapSizes.REFERENCE);

    private static final long SPLIT_BYTES = HeapSizes.instance(KdSplit.class);

    private final boolean countsShared;
    private double bytesPerDisk;
    private long changesSinceMeasured;
    private long bytes;

    private TreeHeap(boolean countsShared) {
        this.countsShared = countsShared;
    }

    /** Counts all nodes of a tree. */
    public static TreeHeap ofAllNodes() {
        return new TreeHeap(true);
    }

    /**
     * For a tree that is made from a snapshot of another, gets the same updates, and gives no snapshots itself. It counts
     * only the nodes that updates have copied, since the other tree holds the rest.
     */
    public static TreeHeap ofCopiedNodes() {
        return new TreeHeap(false);
    }

    /** The heap of one tree that is built over so many disks like the sample. */
    public static long afterBuild(Disk sample, long disks) {
        return Math.round(disks / FILL_AFTER_BUILD * bytesPerLeaf(sample));
    }

    /** The heap of the trees of {@link KdTree#numbering} over so many disks like the sample, when they are built. */
    public static long ofLayerAfterBuild(Disk sample, long disks) {
        return Math.round(disks / FILL_AFTER_BUILD * layerBytesPerLeaf(sample));
    }

    /** The most by which so many insertions of disks like the sample grow the trees of {@link KdTree#numbering}. */
    public static long mostAddedToLayer(Disk sample, long disks) {
        return Math.round(disks / LEAST_FILL * layerBytesPerLeaf(sample));
    }

    /** The working arrays of a build, for each disk like the sample. */
    public static long scratchBytesPerDisk(Disk sample) {
        int keys = sample.dimensions() + (sample.hasTime() ? 1 : 0) + (sample.partition() == null ? 0 : 1);
        return HeapSizes.REFERENCE + 2L * Integer.BYTES + (long) keys * Double.BYTES;
    }

    /**
     * The heap of the nodes that only an old snapshot holds, after so many changes at random places in the tree. Changes
     * that lie close together leave less.
     */
    public static long heldByOldSnapshot(long treeBytes, long disks, long changes) {
        // A move changes two leaves if it is long, but most change one.
        return disks == 0 ? 0 : Math.round(treeBytes * -Math.expm1(-changes * FILL_AFTER_BUILD / disks));
    }

    /** A tree has one split for each leaf. */
    private static long bytesPerLeaf(Disk sample) {
        return LEAF_BYTES + SPLIT_BYTES + 2 * furtherAxesBytes(sample);
    }

    /** Disks with scopes are in two trees. Nearly all nodes of the second mix partitions, and so have own moments. */
    private static long layerBytesPerLeaf(Disk sample) {
        long moments = sample.hasTime() && sample.partition() != null ? 2 * Moment.BYTES : 0;
        return (sample.scope() == null ? 1 : 2) * bytesPerLeaf(sample) + moments;
    }

    private static long furtherAxesBytes(Disk sample) {
        return HeapSizes.array(2L * Math.max(0, sample.dimensions() - 2), Double.BYTES);
    }

    /** The heap in bytes, as of the last {@link #update}. */
    public long bytes() {
        return bytes;
    }

    /** Takes note that the tree has been built or updated, which has removed or added so many disks. */
    public void update(KdTree tree, int changes) {
        changesSinceMeasured += changes;
        KdNode root = tree.root();
        if (root != null && DISKS_PER_CHANGE * changesSinceMeasured >= tree.size()) {
            KdNode second = tree.rootByPosition();
            bytesPerDisk = (measure(root, PATHS) + (second == null ? 0 : measure(second, PATHS))) / tree.size();
            changesSinceMeasured = 0;
        }
        bytes = Math.round(bytesPerDisk * tree.size());
    }

    /** Estimates the heap of a subtree from so many of its paths. */
    private double measure(KdNode node, int paths) {
        if (node.isShared() && !countsShared) {
            return 0;
        }
        long own = (node.isLeaf() ? LEAF_BYTES : SPLIT_BYTES) + furtherAxesBytes(node.lowest()) + momentBytes(node);
        if (node.isLeaf()) {
            return (double) own;
        }
        if (paths > 1) {
            return own + measure(node.left(), paths / 2) + measure(node.right(), paths / 2);
        }
        // The path goes to a pseudo-random disk, and what lies on it stands for all disks of the subtree.
        int disk = Math.floorMod(BitMixer.mix64(31 * node.lowest().id() + node.size()), node.size());
        KdNode child = disk < node.left().size() ? node.left() : node.right();
        return own + measure(child, 1) * node.size() / child.size();
    }

    /** A node that mixes partitions makes a moment for each of its two bounds that it cannot take from below. */
    private static long momentBytes(KdNode node) {
        if (!node.mixesPartitions() || !node.lowest().hasTime()) {
            return 0;
        }
        return (isFromBelow(node, node.firstScope()) ? 0 : Moment.BYTES)
                + (isFromBelow(node, node.lastScope()) ? 0 : Moment.BYTES);
    }

    @SuppressWarnings("ReferenceEquality") // an equal moment is another object on the heap
    private static boolean isFromBelow(KdNode node, @Nullable Scope bound) {
        return node.isLeaf()
                ? IntStream.range(0, node.size()).anyMatch(i -> node.disk(i).scope() == bound)
                : Stream.of(node.left(), node.right())
                        .anyMatch(child -> child.firstScope() == bound || child.lastScope() == bound);
    }
}
