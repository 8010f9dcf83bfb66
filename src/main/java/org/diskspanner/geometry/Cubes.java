package org.diskspanner.geometry;

import org.diskspanner.work.BadInputException;

/** Axis-aligned cubes whose radius is half the side. They meet axis by axis, but distances are Euclidean. */
public record Cubes(int dimensions, @Override Meet meet) implements Space {
    public static final int MAX_DIMENSIONS = 6;

    public Cubes(int dimensions) {
        this(dimensions, Meet.OVERLAP);
    }

    public Cubes {
        if (dimensions < 1 || dimensions > MAX_DIMENSIONS) {
            throw new BadInputException(
                    "a cube's centre has 1 to " + MAX_DIMENSIONS + " coordinates, not " + dimensions);
        }
    }

    @Override
    public boolean isRound() {
        return false;
    }

    /** Cubes meet over the longest chord when they touch at a corner. */
    @Override
    public double longestChord(double range) {
        return Math.sqrt(dimensions) * range * (1 + Tolerances.GENEROUS) + Tolerances.UNDERFLOW;
    }

    @Override
    public Disk disk(long id, int slot, double[] center, double radius) {
        return Disk.flat(id, slot, center, dimensions, radius);
    }

    @Override
    public double distance(Disk a, Disk b) {
        return a.chord(b);
    }

    @Override
    public boolean meets(Disk a, Disk b) {
        double range = meet.range(a.radius(), b.radius());
        for (int axis = 0; axis < dimensions; axis++) {
            if (Math.abs(a.position(axis) - b.position(axis)) > range) {
                return false;
            }
        }
        return a.sharesScope(b);
    }

    @Override
    public boolean meets(Disk a, Disk b, double chord) {
        return meets(a, b);
    }

    @Override
    public boolean mayMeet(Disk disk, Box box) {
        double range = meet.range(disk.radius(), box.maxRadius());
        for (int axis = 0; axis < dimensions; axis++) {
            if (box.low(axis) - disk.position(axis) > range || disk.position(axis) - box.high(axis) > range) {
                return false;
            }
        }
        return box.mayShare(disk);
    }

    @Override
    public boolean mayMeet(Disk disk, Box box, double gap) {
        return mayMeet(disk, box);
    }

    @Override
    public double separation(Disk disk, Box box) {
        double widest = box.mayShare(disk) ? 0 : Double.POSITIVE_INFINITY;
        for (int axis = 0; axis < dimensions; axis++) {
            widest = Math.max(widest, box.gapAlong(axis, disk.position(axis), disk.position(axis)));
        }
        return widest;
    }

    @Override
    public double separation(Disk disk, Box box, double gap) {
        return separation(disk, box);
    }

    @Override
    public double separation(Box a, Box b) {
        double widest = a.mayShare(b) ? 0 : Double.POSITIVE_INFINITY;
        for (int axis = 0; axis < dimensions; axis++) {
            widest = Math.max(widest, a.gapAlong(axis, b.low(axis), b.high(axis)));
        }
        return widest;
    }

    /** Measures the Euclidean distance from the location to the nearest point of the cube. */
    @Override
    public boolean comesWithin(Disk disk, Disk location, double within) {
        double sum = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            double apart = Math.abs(disk.position(axis) - location.position(axis));
            if (apart > disk.radius() + within) {
                return false;
            }
            double outside = Math.min(within, Math.max(0, apart - disk.radius()));
            sum += outside * outside;
        }
        return Math.sqrt(sum) <= within && disk.sharesScope(location);
    }

    @Override
    public String toString() {
        return "cubes, " + dimensions + (dimensions == 1 ? " dimension" : " dimensions");
    }
}
