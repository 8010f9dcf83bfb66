package org.diskspanner.geometry;

import org.diskspanner.work.BadInputException;

/** Disks in the plane, or balls in three dimensions. */
public record Balls(int dimensions, @Override Meet meet) implements Space {
    public Balls(int dimensions) {
        this(dimensions, Meet.OVERLAP);
    }

    public Balls {
        if (dimensions < 2 || dimensions > 3) {
            throw new BadInputException("a disk's centre has 2 or 3 coordinates, not " + dimensions
                    + " (shape: 'cube' takes 1 to " + Cubes.MAX_DIMENSIONS + ")");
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
    public boolean meets(Disk a, Disk b, double chord) {
        return chord <= meet.range(a.radius(), b.radius()) && a.sharesScope(b);
    }

    /** Needs no margin: the gap is computed by the same formula as a chord, and rounding is monotonic. */
    @Override
    public boolean mayMeet(Disk disk, Box box, double gap) {
        return gap <= meet.range(disk.radius(), box.maxRadius());
    }

    @Override
    public String toString() {
        return "cartesian, " + dimensions + " dimensions";
    }
}
