package org.diskspanner.geometry;

import java.util.Arrays;
import org.diskspanner.work.BadInputException;

/**
 * An immutable disk, ball or cube, made by its {@link Space}. A move makes a new disk with the same id and slot.
 *
 * <p>Disks are ordered by <em>rank</em>: by radius, then by the centre's coordinates, then by id.
 */
public final class Disk implements Comparable<Disk> {
    private final long id;
    private final int slot;
    private final double[] center;
    private final double[] position;
    private final double radius;

    Disk(long id, int slot, double[] center, double[] position, double radius) {
        this.id = id;
        this.slot = slot;
        this.center = center;
        this.position = position;
        this.radius = radius;
    }

    static Disk flat(long id, int slot, double[] center, int dimensions, double radius) {
        double[] checked = checkedCenter(center, dimensions);
        return new Disk(id, slot, checked, checked, checkedRadius(radius));
    }

    static double[] checkedCenter(double[] center, int dimensions) {
        if (center.length != dimensions) {
            throw new BadInputException("a centre here has " + dimensions + " coordinates, not " + center.length);
        }
        double[] copy = new double[dimensions];
        for (int axis = 0; axis < dimensions; axis++) {
            copy[axis] = checkedCoordinate(center[axis]);
        }
        return copy;
    }

    /** Returns the coordinate, or throws {@link BadInputException} if no disk can have it. */
    public static double checkedCoordinate(double coordinate) {
        if (!(Math.abs(coordinate) <= Space.LIMIT)) {
            throw new BadInputException("a coordinate is a finite number from -1e150 to 1e150, not " + coordinate);
        }
        return coordinate + 0.0; // turns -0.0 into 0.0
    }

    /** Returns the radius, or throws {@link BadInputException} if no disk can have it. */
    public static double checkedRadius(double radius) {
        if (!(radius >= 0 && radius <= Space.LIMIT)) {
            throw new BadInputException("a radius is a finite number from 0 to 1e150, not " + radius);
        }
        return radius + 0.0;
    }

    /** The id of the disk's node. */
    public long id() {
        return id;
    }

    /** A small index, unique among the disks of one structure and reused after a removal. For arrays. */
    public int slot() {
        return slot;
    }

    /** The two slots as one key, the lower in the high half, so that it is the same for both orders. */
    public long slotPair(Disk other) {
        return (long) Math.min(slot, other.slot) << 32 | Math.max(slot, other.slot);
    }

    /** This disk in another slot. */
    public Disk inSlot(int newSlot) {
        return newSlot == slot ? this : new Disk(id, newSlot, center, position, radius);
    }

    public double radius() {
        return radius;
    }

    /** A coordinate of the centre as the user gave it: longitude and latitude on the Earth. */
    public double center(int axis) {
        return center[axis];
    }

    /** A coordinate of the centre in Euclidean space; see {@link Space}. */
    public double position(int axis) {
        return position[axis];
    }

    /** How many coordinates the position has. */
    public int dimensions() {
        return position.length;
    }

    /** The Euclidean distance of the two positions, rounded as Cypher rounds it. */
    public double chord(Disk other) {
        double sum = 0;
        for (int axis = 0; axis < position.length; axis++) {
            double difference = position[axis] - other.position[axis];
            sum += difference * difference;
        }
        return Math.sqrt(sum);
    }

    public boolean sharesCenter(Disk other) {
        return Arrays.equals(center, other.center);
    }

    @Override
    public int compareTo(Disk other) {
        if (radius != other.radius) {
            return radius < other.radius ? -1 : 1;
        }
        for (int axis = 0; axis < center.length; axis++) {
            if (center[axis] != other.center[axis]) {
                return center[axis] < other.center[axis] ? -1 : 1;
            }
        }
        return Long.compare(id, other.id);
    }

    /** Whether this disk has the higher rank. */
    public boolean outranks(Disk other) {
        return compareTo(other) > 0;
    }

    /** Equal disks have the same id, centre and radius. The slot does not count. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Disk disk && id == disk.id && radius == disk.radius && sharesCenter(disk);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(id);
    }

    @Override
    public String toString() {
        return "disk " + id + " at " + Arrays.toString(center) + " with radius " + radius;
    }
}
