package org.diskspanner.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A subtree of a {@link BoxTree}, with tight bounds on its disks. Never empty. Read-only outside this package. */
public final class BoxNode implements Box {
    static final int LEAF_CAPACITY = 16;
    private static final Disk[] NO_DISKS = {};

    /** Low and high for each axis, then the maximum of each of the tree's measures. */
    private final double[] bounds;

    private double maxRadius;
    private double minRadius;
    private Disk lowest;
    private Disk highest;
    private int size;

    /** In a leaf, the first {@code size} entries. */
    private final Disk[] disks;

    private @Nullable BoxNode left;
    private @Nullable BoxNode right;

    /** Disks that come before the pivot along the axis are on the left. The pivot may have left the tree. */
    private final Disk pivot;

    private final byte axis;

    /** Whether a snapshot or another tree may hold this node, and so all below it. It is then copied, not changed. */
    private boolean shared;

    /** A leaf over {@code from..to-1}. */
    BoxNode(Disk[] source, int from, int to, List<ToDoubleFunction<Disk>> measures) {
        this(source[from], 0, new Disk[LEAF_CAPACITY], measures);
        size = to - from;
        System.arraycopy(source, from, disks, 0, size);
        refresh(measures);
    }

    BoxNode(BoxNode left, BoxNode right, Disk pivot, int axis, List<ToDoubleFunction<Disk>> measures) {
        this(pivot, axis, NO_DISKS, measures);
        this.left = left;
        this.right = right;
        refresh(measures);
    }

    private BoxNode(Disk pivot, int axis, Disk[] disks, List<ToDoubleFunction<Disk>> measures) {
        this.bounds = new double[2 * pivot.dimensions() + measures.size()];
        this.pivot = pivot;
        this.axis = (byte) axis;
        this.disks = disks;
        this.lowest = pivot;
        this.highest = pivot;
    }

    private BoxNode(BoxNode original) {
        this.bounds = original.bounds.clone();
        this.maxRadius = original.maxRadius;
        this.minRadius = original.minRadius;
        this.lowest = original.lowest;
        this.highest = original.highest;
        this.size = original.size;
        this.disks = original.isLeaf() ? original.disks.clone() : NO_DISKS;
        this.left = original.left;
        this.right = original.right;
        this.pivot = original.pivot;
        this.axis = original.axis;
    }

    /** Several readers may do this at once: the mark is only ever set. */
    void share() {
        shared = true;
    }

    /** This node, or a copy if it is shared. The copy shares the children. */
    BoxNode writable() {
        if (!shared) {
            return this;
        }
        if (!isLeaf()) {
            left().share();
            right().share();
        }
        return new BoxNode(this);
    }

    @Override
    public double low(int along) {
        return bounds[2 * along];
    }

    @Override
    public double high(int along) {
        return bounds[2 * along + 1];
    }

    @Override
    public double maxRadius() {
        return maxRadius;
    }

    public double minRadius() {
        return minRadius;
    }

    /** The largest value that a disk in here has for one of the tree's measures. */
    public double max(int measure) {
        return bounds[bounds.length - 1 - measure];
    }

    /** The disk of lowest rank. */
    public Disk lowest() {
        return lowest;
    }

    /** The disk of highest rank. */
    public Disk highest() {
        return highest;
    }

    public int size() {
        return size;
    }

    public boolean isLeaf() {
        return left == null;
    }

    /** One of a leaf's {@link #size()} disks. */
    public Disk disk(int index) {
        return disks[index];
    }

    public BoxNode left() {
        return Objects.requireNonNull(left);
    }

    public BoxNode right() {
        return Objects.requireNonNull(right);
    }

    /** The child in which a disk belongs. */
    public BoxNode childFor(Disk disk) {
        double at = disk.position(axis);
        double split = pivot.position(axis);
        return at < split || (at == split && pivot.outranks(disk)) ? left() : right();
    }

    void replaceChild(BoxNode child, BoxNode replacement) {
        if (left == child) {
            left = replacement;
        } else {
            right = replacement;
        }
    }

    void addToLeaf(Disk disk) {
        disks[size++] = disk;
    }

    void removeFromLeaf(Disk disk) {
        for (int i = 0; i < size; i++) {
            if (disks[i].id() == disk.id()) {
                disks[i] = disks[--size];
                Arrays.fill(disks, size, size + 1, null);
                return;
            }
        }
        throw new IllegalStateException(disk + " is not in the tree");
    }

    /** Recomputes everything from the disks or the children. */
    void refresh(List<ToDoubleFunction<Disk>> measures) {
        if (isLeaf()) {
            boundDisks();
        } else {
            boundChildren(left(), right());
        }
        remeasure(measures);
    }

    /** Recomputes the measures alone, and says whether one changed. */
    boolean remeasure(List<ToDoubleFunction<Disk>> measures) {
        boolean changed = false;
        for (int measure = 0; measure < measures.size(); measure++) {
            double max = Double.NEGATIVE_INFINITY;
            if (isLeaf()) {
                for (int i = 0; i < size; i++) {
                    max = Math.max(max, measures.get(measure).applyAsDouble(disks[i]));
                }
            } else {
                max = Math.max(left().max(measure), right().max(measure));
            }
            changed |= max != max(measure);
            bounds[bounds.length - 1 - measure] = max;
        }
        return changed;
    }

    private void boundDisks() {
        lowest = disks[0];
        highest = disks[0];
        for (int i = 1; i < size; i++) {
            lowest = lowest.outranks(disks[i]) ? disks[i] : lowest;
            highest = disks[i].outranks(highest) ? disks[i] : highest;
        }
        minRadius = lowest.radius();
        maxRadius = highest.radius();
        for (int along = 0; along < lowest.dimensions(); along++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int i = 0; i < size; i++) {
                low = Math.min(low, disks[i].position(along));
                high = Math.max(high, disks[i].position(along));
            }
            bounds[2 * along] = low;
            bounds[2 * along + 1] = high;
        }
    }

    private void boundChildren(BoxNode a, BoxNode b) {
        size = a.size + b.size;
        lowest = a.lowest.outranks(b.lowest) ? b.lowest : a.lowest;
        highest = a.highest.outranks(b.highest) ? a.highest : b.highest;
        minRadius = Math.min(a.minRadius, b.minRadius);
        maxRadius = Math.max(a.maxRadius, b.maxRadius);
        for (int along = 0; along < lowest.dimensions(); along++) {
            bounds[2 * along] = Math.min(a.low(along), b.low(along));
            bounds[2 * along + 1] = Math.max(a.high(along), b.high(along));
        }
    }
}
