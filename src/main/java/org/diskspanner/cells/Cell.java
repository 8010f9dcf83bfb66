package org.diskspanner.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;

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

    private final int level;
    private final double[] corner;

    private Cell(int level, double[] corner) {
        this.level = level;
        this.corner = corner;
    }

    /** The cell of this level that holds the disk's centre. */
    public static Cell containing(Disk disk, int level) {
        double[] corner = new double[disk.dimensions()];
        for (int axis = 0; axis < corner.length; axis++) {
            corner[axis] = floor(disk.position(axis), level);
        }
        return new Cell(level, corner);
    }

    /** The heap that one cell takes. */
    public static int bytes(int dimensions) {
        return 40 + 8 * dimensions;
    }

    public int level() {
        return level;
    }

    public int dimensions() {
        return corner.length;
    }

    public double side() {
        return Dyadic.side(level);
    }

    public double low(int axis) {
        return corner[axis];
    }

    /** Rounded where doubles are further apart than the side, but never below a centre in the cell. */
    public double high(int axis) {
        return corner[axis] + side();
    }

    public Cell parent() {
        return ancestor(level + 1);
    }

    /** The cell that holds this one, at this cell's level or a higher one. */
    public Cell ancestor(int ancestorLevel) {
        if (ancestorLevel == level) {
            return this;
        }
        double[] ancestor = new double[corner.length];
        for (int axis = 0; axis < corner.length; axis++) {
            ancestor[axis] = floor(corner[axis], ancestorLevel);
        }
        return new Cell(ancestorLevel, ancestor);
    }

    /** The 2^d children, less those that lie between two doubles and so can hold no centre. */
    public List<Cell> children() {
        List<Cell> children = new ArrayList<>(List.of(new Cell(level - 1, corner)));
        double half = side() / 2;
        for (int axis = corner.length - 1; axis >= 0; axis--) {
            double middle = corner[axis] + half;
            int known = middle - corner[axis] == half ? children.size() : 0;
            for (int i = 0; i < known; i++) {
                double[] shifted = children.get(i).corner.clone();
                shifted[axis] = middle;
                children.add(new Cell(level - 1, shifted));
            }
        }
        return children;
    }

    /** Which child holds a smaller cell inside this one: one bit for each axis, the first axis highest. */
    public int orthantOf(Cell inner) {
        int orthant = 0;
        for (int axis = 0; axis < corner.length; axis++) {
            orthant = 2 * orthant + (floor(inner.corner[axis], level - 1) == corner[axis] ? 0 : 1);
        }
        return orthant;
    }

    /** The level of the smallest cell that holds both. */
    public int commonLevel(Cell other) {
        int common = Math.max(level, other.level);
        for (int axis = 0; axis < corner.length; axis++) {
            common = Math.max(common, Dyadic.commonLevel(corner[axis], other.corner[axis]));
        }
        return common;
    }

    /** Whether the other cell is this one or lies inside it. */
    public boolean contains(Cell other) {
        return commonLevel(other) == level;
    }

    /** Whether the disk's centre lies in this cell. */
    public boolean holds(Disk disk) {
        for (int axis = 0; axis < corner.length; axis++) {
            if (floor(disk.position(axis), level) != corner[axis]) {
                return false;
            }
        }
        return true;
    }

    /** Whether the two cells, with all their faces, share a point. */
    public boolean touches(Cell other) {
        for (int axis = 0; axis < corner.length; axis++) {
            if (gap(other, axis) > 0) {
                return false;
            }
        }
        return true;
    }

    /** The room between two cells along one axis, or 0. Good to the last bits, whatever their levels. */
    public double gap(Cell other, int axis) {
        boolean below = corner[axis] <= other.corner[axis];
        double start = below ? other.corner[axis] : corner[axis];
        double low = below ? corner[axis] : other.corner[axis];
        double side = below ? side() : other.side();
        double high = low + side;
        double gap = high - low == side ? start - high : start - low - side;
        return gap > 0 ? gap : 0;
    }

    /** Bounds on disks with their centres in this cell, for {@link org.diskspanner.geometry.Space#mayMeet}. */
    public Box box(double maxRadius) {
        return new Bounds(this, maxRadius);
    }

    /** By level, then by the corner's coordinates. */
    @Override
    public int compareTo(Cell other) {
        return level != other.level ? Integer.compare(level, other.level) : Arrays.compare(corner, other.corner);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Cell cell && level == cell.level && Arrays.equals(corner, cell.corner);
    }

    /** Mixes well: corners differ in their high bits only. */
    @Override
    public int hashCode() {
        long hash = level;
        for (double coordinate : corner) {
            hash = (hash ^ Double.doubleToLongBits(coordinate)) * 0x9E3779B97F4A7C15L;
            hash = (hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L;
        }
        return (int) (hash >>> 32);
    }

    @Override
    public String toString() {
        return "cell at " + Arrays.toString(corner) + " with side " + side();
    }

    private static double floor(double x, int level) {
        return level == TOP_LEVEL ? -Dyadic.side(TOP_LEVEL - 1) : Dyadic.floor(x, level);
    }

    private record Bounds(Cell cell, double maxRadius) implements Box {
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
