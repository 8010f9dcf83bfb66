package org.diskspanner.paper.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.work.HeapSizes;

/**
 * A cell of the unbounded quadtree: a cube of side 2^level whose low corner is a multiple of its side. It holds its low
 * faces and not its high ones. An immutable value, fit to be a hash key.
 *
 * <p>The corner is kept as doubles, which is exact for every cell that holds a centre, however far out. The one cell of
 * {@link #TOP_LEVEL} is centred on the origin and holds every centre. Levels go down to -1000.
 */
public final class Cell implements Comparable<Cell> {
    public static final int TOP_LEVEL = 501;

    /** By the Z-order of the centres, then by id. The disks of any one cell are consecutive. */
    public static final Comparator<Disk> Z_ORDER = Dyadic::compareCenters;

    /** The Z-order with the radius as one more coordinate, then by id. Disks that are close in it meet much the same. */
    public static final Comparator<Disk> Z_ORDER_WITH_RADIUS = Dyadic::compare;

    private static final long BYTES = HeapSizes.instance(Cell.class);
    private static final double[] NO_MORE = {};

    private final short level;
    private final byte dimensions;

    /**
     * The corner. Its first two coordinates are fields, which spares searches in the plane a cache miss for each cell.
     */
    private final double x;

    private final double y;
    private final double[] more;

    private Cell(int level, int dimensions, IntToDoubleFunction corner) {
        this.level = (short) level;
        this.dimensions = (byte) dimensions;
        this.x = corner.applyAsDouble(0);
        this.y = dimensions > 1 ? corner.applyAsDouble(1) : 0;
        this.more = dimensions > 2 ? new double[dimensions - 2] : NO_MORE;
        for (int i = 0; i < more.length; i++) {
            more[i] = corner.applyAsDouble(i + 2);
        }
    }

    /** The cell of this level that holds the disk's centre. */
    public static Cell containing(Disk disk, int level) {
        return new Cell(level, disk.dimensions(), axis -> floor(disk.position(axis), level));
    }

    /** The heap that one cell takes. */
    public static long bytes(int dimensions) {
        return BYTES + HeapSizes.array(Math.max(0, dimensions - 2), Double.BYTES);
    }

    public int level() {
        return level;
    }

    public int dimensions() {
        return dimensions;
    }

    public double side() {
        return Dyadic.side(level);
    }

    public double low(int axis) {
        return axis == 0 ? x : axis == 1 ? y : more[axis - 2];
    }

    /** The cell's high end. It is rounded where doubles are sparse, but is never below a centre in the cell. */
    public double high(int axis) {
        return low(axis) + side();
    }

    public Cell parent() {
        return ancestor(level + 1);
    }

    /** The cell that holds this one, at this cell's level or a higher one. */
    public Cell ancestor(int ancestorLevel) {
        if (ancestorLevel == level) {
            return this;
        }
        return new Cell(ancestorLevel, dimensions, axis -> floor(low(axis), ancestorLevel));
    }

    /** The 2^d children, less those that lie between two doubles and so can hold no centre. */
    public List<Cell> children() {
        List<Cell> children = new ArrayList<>(List.of(new Cell(level - 1, dimensions, this::low)));
        double half = side() / 2;
        for (int axis = dimensions - 1; axis >= 0; axis--) {
            double middle = low(axis) + half;
            int siblings = middle - low(axis) == half ? children.size() : 0;
            for (int i = 0; i < siblings; i++) {
                Cell sibling = children.get(i);
                int shifted = axis;
                children.add(new Cell(level - 1, dimensions, at -> at == shifted ? middle : sibling.low(at)));
            }
        }
        return children;
    }

    /** Which child holds a smaller cell inside this one: one bit for each axis, the first axis highest. */
    public int orthantOf(Cell inner) {
        int orthant = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            orthant = 2 * orthant + (floor(inner.low(axis), level - 1) == low(axis) ? 0 : 1);
        }
        return orthant;
    }

    /** The level of the smallest cell that holds both. */
    public int commonLevel(Cell other) {
        int common = Math.max(level, other.level);
        for (int axis = 0; axis < dimensions; axis++) {
            common = Math.max(common, Dyadic.commonLevel(low(axis), other.low(axis)));
        }
        return common;
    }

    /** Whether the other cell is this one or lies inside it. */
    public boolean contains(Cell other) {
        return commonLevel(other) == level;
    }

    /** Whether the disk's centre lies in this cell. */
    public boolean holds(Disk disk) {
        for (int axis = 0; axis < dimensions; axis++) {
            if (floor(disk.position(axis), level) != low(axis)) {
                return false;
            }
        }
        return true;
    }

    /** Whether the two cells, with all their faces, share a point. */
    public boolean touches(Cell other) {
        for (int axis = 0; axis < dimensions; axis++) {
            if (gap(other, axis) > 0) {
                return false;
            }
        }
        return true;
    }

    /** The room between two cells along one axis, or 0. Good to the last bits, whatever their levels. */
    public double gap(Cell other, int axis) {
        boolean below = low(axis) <= other.low(axis);
        double start = below ? other.low(axis) : low(axis);
        double low = below ? low(axis) : other.low(axis);
        double side = below ? side() : other.side();
        double high = low + side;
        double gap = high - low == side ? start - high : start - low - side;
        return gap > 0 ? gap : 0;
    }

    /** Bounds on disks with their centres in this cell, for {@link org.diskspanner.geometry.Space#mayMeet}. */
    public Box box(double maxRadius) {
        return new CellBox(this, maxRadius);
    }

    /** By level, then by the corner's coordinates. */
    @Override
    public int compareTo(Cell other) {
        int order = Integer.compare(level, other.level);
        for (int axis = 0; order == 0 && axis < dimensions; axis++) {
            order = Double.compare(low(axis), other.low(axis));
        }
        return order;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Cell cell && dimensions == cell.dimensions && compareTo(cell) == 0;
    }

    /** Mixes all bits, because corners differ in their high bits only. */
    @Override
    public int hashCode() {
        long hash = level;
        for (int axis = 0; axis < dimensions; axis++) {
            hash = (hash ^ Double.doubleToLongBits(low(axis))) * 0x9E3779B97F4A7C15L;
            hash = (hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L;
        }
        return (int) (hash >>> 32);
    }

    @Override
    public String toString() {
        double[] corner = IntStream.range(0, dimensions).mapToDouble(this::low).toArray();
        return "cell at " + Arrays.toString(corner) + " with side " + side();
    }

    private static double floor(double at, int level) {
        return level == TOP_LEVEL ? -Dyadic.side(TOP_LEVEL - 1) : Dyadic.floor(at, level);
    }

    private record CellBox(Cell cell, double maxRadius) implements Box {
        @Override
        public double low(int axis) {
            return cell.low(axis);
        }

        @Override
        public double high(int axis) {
            return cell.high(axis);
        }
    }
}
