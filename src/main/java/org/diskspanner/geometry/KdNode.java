package org.diskspanner.geometry;

import org.jspecify.annotations.Nullable;

/** A subtree of a {@link KdTree}, with tight bounds on its disks. It is never empty. Only this package changes it. */
public abstract sealed class KdNode implements Box permits KdLeaf, KdSplit {
    private static final double[] NO_FURTHER_AXES = {};

    private static final int MANY_WINDOWS = 4;

    int size;

    private double lowX;
    private double highX;
    private double lowY;
    private double highY;

    /** The low and the high bound of each axis after the second. */
    private final double[] furtherAxes;

    private double maxRadius;
    private double minRadius;
    private Disk lowest;
    private Disk highest;
    private @Nullable Scope firstScope;
    private @Nullable Scope lastScope;

    /** Whether a snapshot or another tree may hold this node, and so all below it. It is then copied, not changed. */
    private boolean shared;

    /** Whether the last update changed a bound of this node, so that its parent must recompute its own. */
    boolean changed;

    /** A node for disks with as many coordinates as the sample. The subclass must then set the bounds. */
    KdNode(Disk sample) {
        int length = 2 * Math.max(0, sample.dimensions() - 2);
        this.furtherAxes = length == 0 ? NO_FURTHER_AXES : new double[length];
        this.lowest = sample;
        this.highest = sample;
    }

    KdNode(KdNode original) {
        this.size = original.size;
        this.lowX = original.lowX;
        this.highX = original.highX;
        this.lowY = original.lowY;
        this.highY = original.highY;
        this.furtherAxes = original.furtherAxes.length == 0 ? NO_FURTHER_AXES : original.furtherAxes.clone();
        this.maxRadius = original.maxRadius;
        this.minRadius = original.minRadius;
        this.lowest = original.lowest;
        this.highest = original.highest;
        this.firstScope = original.firstScope;
        this.lastScope = original.lastScope;
    }

    @Override
    public double low(int axis) {
        return axis == 0 ? lowX : axis == 1 ? lowY : furtherAxes[2 * axis - 4];
    }

    @Override
    public double high(int axis) {
        return axis == 0 ? highX : axis == 1 ? highY : furtherAxes[2 * axis - 3];
    }

    @Override
    public double maxRadius() {
        return maxRadius;
    }

    public double minRadius() {
        return minRadius;
    }

    @Override
    public @Nullable Scope firstScope() {
        return firstScope;
    }

    @Override
    public @Nullable Scope lastScope() {
        return lastScope;
    }

    /** Whether the disks of this subtree lie in more than one partition. */
    public boolean mixesPartitions() {
        return firstScope != null && lastScope != null && firstScope.partition() != lastScope.partition();
    }

    /** Whether the times of this subtree span so many windows that only a small part of it can meet one disk. */
    public boolean spansManyWindows() {
        return firstScope instanceof Moment first
                && lastScope instanceof Moment last
                && first.age() - last.age() > MANY_WINDOWS * first.window.length();
    }

    /** The disk of lowest rank in this subtree, whatever its scope. */
    public Disk lowest() {
        return lowest;
    }

    /** The disk of highest rank in this subtree, whatever its scope. */
    public Disk highest() {
        return highest;
    }

    public int size() {
        return size;
    }

    public boolean isLeaf() {
        return this instanceof KdLeaf;
    }

    /** One of a leaf's {@link #size()} disks, which are at most 16. */
    public Disk disk(int index) {
        return ((KdLeaf) this).disks[index];
    }

    /** Like {@link #firstScope}, for the disks of a leaf whose bits are set in a mask. Null if there are none. */
    public @Nullable Scope firstScopeOf(int mask) {
        Scope first = null;
        for (int rest = mask; rest != 0; rest &= rest - 1) {
            first = Scope.first(first, disk(Integer.numberOfTrailingZeros(rest)).scope());
        }
        return first;
    }

    /** Like {@link #lastScope}, for the disks of a leaf whose bits are set in a mask. Null if there are none. */
    public @Nullable Scope lastScopeOf(int mask) {
        Scope last = null;
        for (int rest = mask; rest != 0; rest &= rest - 1) {
            last = Scope.last(last, disk(Integer.numberOfTrailingZeros(rest)).scope());
        }
        return last;
    }

    public KdNode left() {
        return ((KdSplit) this).left;
    }

    public KdNode right() {
        return ((KdSplit) this).right;
    }

    /** The child in which a disk belongs. */
    public KdNode childFor(Disk disk) {
        return ((KdSplit) this).hasOnLeft(disk) ? left() : right();
    }

    /** Marks this node as shared. Several readers may do so at once, since the mark is never cleared. */
    void share() {
        shared = true;
    }

    boolean isShared() {
        return shared;
    }

    /** Recomputes the bounds from the disks or the children, and notes if that {@link #changed} them. */
    abstract void refresh();

    void setInterval(int axis, double low, double high) {
        changed |= low != low(axis) || high != high(axis);
        if (axis == 0) {
            lowX = low;
            highX = high;
        } else if (axis == 1) {
            lowY = low;
            highY = high;
        } else {
            furtherAxes[2 * axis - 4] = low;
            furtherAxes[2 * axis - 3] = high;
        }
    }

    /**
     * Sets the disks of lowest and highest rank. It compares references, so that a removed disk is not kept alive when
     * an equal one replaces it.
     */
    @SuppressWarnings("ReferenceEquality")
    void setRanks(Disk newLowest, Disk newHighest) {
        if (lowest != newLowest || highest != newHighest) {
            changed = true;
            lowest = newLowest;
            highest = newHighest;
        }
        minRadius = newLowest.radius();
        maxRadius = newHighest.radius();
    }

    void setScopes(@Nullable Scope first, @Nullable Scope last) {
        if (firstScope != first || lastScope != last) {
            changed = true;
            firstScope = first;
            lastScope = last;
        }
    }
}
