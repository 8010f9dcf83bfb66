package org.diskspanner.query;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Partition;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * Where a route starts or ends: at any one of some disks, or at a location, which is joined to the disks that contain
 * it. Its bounds on chords depend on positions alone, because a route can join disks that could never meet directly.
 */
public final class RouteEnd {
    /** The disks, or one of radius 0 at the location. */
    private final List<Disk> points;

    private final boolean location;
    private final LongHashSet ids = new LongHashSet();
    private final Set<@Nullable Partition> partitions = new HashSet<>();

    /** The corners of the box around the positions of the points. */
    private final double[] low;

    private final double[] high;

    private RouteEnd(List<Disk> points, boolean location) {
        this.points = points;
        this.location = location;
        this.low = new double[points.get(0).dimensions()];
        this.high = new double[low.length];
        Arrays.fill(low, Double.POSITIVE_INFINITY);
        Arrays.fill(high, Double.NEGATIVE_INFINITY);
        for (Disk point : points) {
            ids.add(point.id());
            partitions.add(point.partition());
            for (int axis = 0; axis < low.length; axis++) {
                low[axis] = Math.min(low[axis], point.position(axis));
                high[axis] = Math.max(high[axis], point.position(axis));
            }
        }
    }

    /** The end at a disk, which must be one of those that are searched. */
    public static RouteEnd of(Disk disk) {
        return new RouteEnd(List.of(disk), false);
    }

    /** The end at whichever is best of one or more disks, which must be among those that are searched. */
    public static RouteEnd anyOf(List<Disk> disks) {
        return new RouteEnd(List.copyOf(new LinkedHashSet<>(disks)), false);
    }

    /** The end at a location. Throws {@code BadInputException} if no centre in the space could be there. */
    public static RouteEnd at(Space space, double[] location) {
        return new RouteEnd(List.of(space.disk(-1, -1, location, 0)), true);
    }

    public boolean isLocation() {
        return location;
    }

    /** The disks of this end, or for a location one disk of radius 0 that lies there. */
    public List<Disk> points() {
        return points;
    }

    /** The first of the {@link #points}. */
    public Disk point() {
        return points.get(0);
    }

    /** Whether this end is one disk, and neither several nor a location. */
    boolean isOneDisk() {
        return !location && points.size() == 1;
    }

    /** This end for a route with the given other end. A location then takes that end's partition, if it has only one. */
    public RouteEnd facing(RouteEnd other) {
        return location && !other.location && other.partitions.size() == 1
                ? new RouteEnd(List.of(point().inPartition(other.point().partition())), true)
                : this;
    }

    /**
     * The disks that a route may have at this end.
     *
     * @param goOn is asked before each box and disk that a location is tested against. Once it is false, disks are missed.
     */
    public List<Disk> disksIn(DiskSnapshot snapshot, BooleanSupplier goOn) {
        if (!location) {
            return points;
        }
        Space space = snapshot.space();
        return snapshot.forSearchFrom(point())
                .select(
                        box -> goOn.getAsBoolean() && space.separation(point(), box) <= box.maxRadius(),
                        disk -> goOn.getAsBoolean() && accepts(space, disk));
    }

    /** All disks that a route may have at this end. */
    List<Disk> disksIn(DiskSnapshot snapshot, StepCounter steps) {
        return disksIn(snapshot, () -> {
            steps.add(1);
            return true;
        });
    }

    /** Whether a route may have this disk at this end. */
    boolean accepts(Space space, Disk disk) {
        return location ? space.comesWithin(disk, point(), 0) : has(disk);
    }

    /** Whether this end names that very disk. */
    boolean has(Disk disk) {
        return !location && (points.size() == 1 ? disk.id() == point().id() : ids.contains(disk.id()));
    }

    /** False if this end lies in other partitions than the disk, so that no route joins them. */
    boolean mayBeJoinedTo(Disk disk) {
        return location || partitions.contains(disk.partition());
    }

    /** The distance between this end and the centre of a disk that it {@link #accepts}. */
    double leg(Space space, Disk disk) {
        return location ? space.distance(disk, point()) : 0;
    }

    /** A lower bound, up to rounding, on the distance from a disk to the nearest of the {@link #points}. */
    double leastDistance(Space space, Disk disk) {
        if (points.size() == 1) {
            return space.leastDistance(disk.chord(point()));
        }
        double sum = 0;
        for (int axis = 0; axis < low.length; axis++) {
            double apart = Math.max(0, Math.max(low[axis] - disk.position(axis), disk.position(axis) - high[axis]));
            sum += apart * apart;
        }
        // The box around several points leaves the Earth's surface. An arc over this chord could fall by more than the
        // length of a hop, which A* does not allow.
        return Math.sqrt(sum);
    }

    /** A lower bound on {@link #leastDistance(Space, Disk)} over the disks of a box. */
    double leastDistance(Space space, Box box) {
        double chord = chord(box);
        return points.size() == 1 ? space.leastDistance(chord) : chord;
    }

    /** A lower bound on the extents between the {@link #points} and the disks of a box. */
    double separation(Space space, Box box) {
        if (space.isRound()) {
            return chord(box) - space.chordError();
        }
        double widest = 0;
        for (int axis = 0; axis < low.length; axis++) {
            widest = Math.max(widest, box.gapAlong(axis, low[axis], high[axis]));
        }
        return widest;
    }

    private double chord(Box box) {
        double sum = 0;
        for (int axis = 0; axis < low.length; axis++) {
            double apart = box.gapAlong(axis, low[axis], high[axis]);
            sum += apart * apart;
        }
        return Math.sqrt(sum);
    }
}
