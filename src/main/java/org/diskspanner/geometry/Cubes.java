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
        return true;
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
        return true;
    }

    @Override
    public boolean mayMeet(Disk disk, Box box, double gap) {
        return mayMeet(disk, box);
    }

    @Override
    public String toString() {
        return "cubes, " + dimensions + (dimensions == 1 ? " dimension" : " dimensions");
    }
}
