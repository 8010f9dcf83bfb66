package org.diskspanner.geometry;

import java.util.Arrays;
import java.util.Objects;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * An immutable disk, ball or cube, made by its {@link Space}. A move makes a new disk with the same id and slot.
 *
 * <p>Disks are ordered by <em>rank</em>: by radius, then by time with the newer disk lower, then by the centre's
 * coordinates, then by id. The {@link #partition} plays no part in that, so the disks of one partition rank as they
 * would alone.
 *
 *
 * <p>This class has the fields of a disk in the plane, and subclasses add what others need. They override nothing, so
 * that calls stay direct in a JVM that holds several spaces.
 */
public sealed class Disk implements Comparable<Disk> {
    /** Any disk with a scope, or with other than two coordinates. Missing coordinates are stored as 0. */
    private static sealed class Extended extends Disk {
        final double z;
        final int dimensions;
        final @Nullable Scope scope;

        Extended(long id, int slot, double[] position, double radius, @Nullable Scope scope) {
            super(id, slot, position, radius);
            this.z = position.length > 2 ? position[2] : 0;
            this.dimensions = position.length;
            this.scope = scope;
        }
    }

    private static final class OnEarth extends Extended {
        final double longitude;
        final double latitude;

        OnEarth(long id, int slot, double[] degrees, double[] position, double radius, @Nullable Scope scope) {
            super(id, slot, position, radius, scope);
            this.longitude = degrees[0];
            this.latitude = degrees[1];
        }
    }

    private static final class BeyondThree extends Extended {
        final double[] coordinates;

        BeyondThree(long id, int slot, double[] position, double radius, @Nullable Scope scope) {
            super(id, slot, position, radius, scope);
            this.coordinates = position;
        }
    }

    private final long id;
    private final int slot;
    private final double x;
    private final double y;
    private final double radius;

    private Disk(long id, int slot, double[] position, double radius) {
        this.id = id;
        this.slot = slot;
        this.x = position[0];
        this.y = position.length > 1 ? position[1] : 0;
        this.radius = radius;
    }

    static Disk flat(long id, int slot, double[] center, int dimensions, double radius) {
        return flat(id, slot, checkedCenter(center, dimensions), checkedRadius(radius), null);
    }

    private static Disk flat(long id, int slot, double[] center, double radius, @Nullable Scope scope) {
        if (center.length > 3) {
            return new BeyondThree(id, slot, center, radius, scope);
        }
        return center.length == 2 && scope == null
                ? new Disk(id, slot, center, radius)
                : new Extended(id, slot, center, radius, scope);
    }

    static Disk onEarth(long id, int slot, double[] degrees, double[] position, double radius) {
        return new OnEarth(id, slot, degrees, position, checkedRadius(radius), null);
    }

    /** The heap of this disk with its time, but without the {@link Partition} that it shares with others. */
    public long heapBytes() {
        return HeapSizes.instance(getClass())
                + (this instanceof BeyondThree ? HeapSizes.array(dimensions(), Double.BYTES) : 0)
                + (hasTime() ? Moment.BYTES : 0);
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

    /** A small number by which arrays are indexed. It is unique within one structure, and reused after a removal. */
    public int slot() {
        return slot;
    }

    /** The slots of two disks as one key that does not depend on their order. The lower slot is in the high half. */
    public long slotPair(Disk other) {
        return (long) Math.min(slot, other.slot) << 32 | Math.max(slot, other.slot);
    }

    /** This disk in another slot. */
    public Disk inSlot(int newSlot) {
        return newSlot == slot ? this : copy(newSlot, scope());
    }

    /** This disk in another partition, or in none. It keeps its time. */
    public Disk inPartition(@Nullable Partition partition) {
        return inScope(Scope.inPartition(scope(), partition));
    }

    /**
     * This disk at another time, in the same partition. Without a time, it is within the window of every disk of that
     * partition, as it must be to bound the distance to disks that are several hops away.
     */
    public Disk atTime(@Nullable Moment time) {
        return inScope(Scope.of(partition(), time));
    }

    /** This disk with another partition and time, or with neither. */
    public Disk inScope(@Nullable Scope scope) {
        return scope == scope() ? this : copy(slot, scope);
    }

    private Disk copy(int newSlot, @Nullable Scope scope) {
        if (this instanceof OnEarth disk) {
            return new OnEarth(id, newSlot, center(), new double[] {x, y, disk.z}, radius, scope);
        }
        return flat(id, newSlot, center(), radius, scope);
    }

    /** Null in a layer without partitions or times, and for a location that is in every partition at every time. */
    public @Nullable Scope scope() {
        return this instanceof Extended disk ? disk.scope : null;
    }

    /** Null in a layer without partitions, and for a location that belongs to every partition. */
    public @Nullable Partition partition() {
        Scope own = scope();
        return own == null ? null : own.partition();
    }

    public boolean hasTime() {
        return scope() instanceof Moment;
    }

    /** The time of a disk that {@link #hasTime has one}. */
    Moment moment() {
        return (Moment) Objects.requireNonNull(scope());
    }

    /** False if the two lie in different partitions or more than the time window apart. They then never meet. */
    public boolean sharesScope(Disk other) {
        return scope() == null || shares(other.scope());
    }

    /** Whether this disk is in the partition of a scope, and within the window of its time. */
    public boolean shares(@Nullable Scope other) {
        return mayShare(other, other);
    }

    /** False only if this disk shares no scope between these two bounds. */
    public boolean mayShare(@Nullable Scope first, @Nullable Scope last) {
        return Scope.isInReach(scope(), last) && Scope.isInReach(first, scope());
    }

    /** Whether the two have the same partition and time, so that any disk shares a scope with both or with neither. */
    public boolean hasSameScope(Disk other) {
        return Objects.equals(scope(), other.scope());
    }

    /** Orders disks by {@link Partition}, with those that have none first. */
    public int comparePartitions(Disk other) {
        return Long.compare(partitionSerial(), other.partitionSerial());
    }

    long partitionSerial() {
        Partition own = partition();
        return own == null ? 0 : own.serial;
    }

    public double radius() {
        return radius;
    }

    /** A coordinate of the centre as the user gave it: longitude and latitude on the Earth. */
    public double center(int axis) {
        if (this instanceof OnEarth disk) {
            return axis == 0 ? disk.longitude : disk.latitude;
        }
        return position(axis);
    }

    /** A copy of the centre's coordinates, as {@link Space#disk} takes them. */
    public double[] center() {
        double[] center = new double[centerLength()];
        for (int axis = 0; axis < center.length; axis++) {
            center[axis] = center(axis);
        }
        return center;
    }

    private int centerLength() {
        return this instanceof OnEarth ? 2 : dimensions();
    }

    /** A coordinate of the centre in Euclidean space; see {@link Space}. */
    public double position(int axis) {
        if (axis < 2) {
            return axis == 0 ? x : y;
        }
        return axis == 2 ? ((Extended) this).z : ((BeyondThree) this).coordinates[axis];
    }

    /** How many coordinates the position has. */
    public int dimensions() {
        return this instanceof Extended disk ? disk.dimensions : 2;
    }

    /** The Euclidean distance of the two positions, rounded as Cypher rounds it, whatever their scopes. */
    public double chord(Disk other) {
        double sum = square(x - other.x) + square(y - other.y);
        int dimensions = dimensions();
        if (dimensions > 2) {
            sum += square(position(2) - other.position(2));
            for (int axis = 3; axis < dimensions; axis++) {
                sum += square(position(axis) - other.position(axis));
            }
        }
        return Math.sqrt(sum);
    }

    static double square(double value) {
        return value * value;
    }

    /** Whether the two are coincident: they have the same centre, share a partition, and do not differ in time. */
    public boolean sharesCenter(Disk other) {
        return centerLength() == other.centerLength()
                && compareCenters(other) == 0
                && sharesScope(other)
                && Scope.compareTimes(scope(), other.scope()) == 0;
    }

    @Override
    public int compareTo(Disk other) {
        if (radius != other.radius) {
            return radius < other.radius ? -1 : 1;
        }
        int byAge = Scope.compareTimes(other.scope(), scope());
        if (byAge != 0) {
            return byAge;
        }
        int byCenter = compareCenters(other);
        return byCenter != 0 ? byCenter : Long.compare(id, other.id);
    }

    private int compareCenters(Disk other) {
        int axis = 0;
        while (center(axis) == other.center(axis)) {
            if (++axis == centerLength()) {
                return 0;
            }
        }
        return center(axis) < other.center(axis) ? -1 : 1;
    }

    /** Whether this disk has the higher rank. */
    public boolean outranks(Disk other) {
        return compareTo(other) > 0;
    }

    /** Equal disks have the same id, centre, radius and scope. The slot does not count. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Disk disk
                && id == disk.id
                && radius == disk.radius
                && hasSameScope(disk)
                && sharesCenter(disk);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(id);
    }

    @Override
    public String toString() {
        return "disk " + id + " at " + Arrays.toString(center()) + " with radius " + radius
                + (scope() == null ? "" : ", " + scope());
    }
}
