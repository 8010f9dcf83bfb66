package org.diskspanner.query;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/**
 * The last disk of a path that a search has found, with a link to the path before it. It repeats the first three
 * coordinates of the disk's position, with 0 for those that the space lacks, because the inner loops read them.
 *
 * @param length of the whole path, with what its hops cost
 * @param previous null if the path has only this disk
 * @param first the disk with which the path begins
 */
record PathEnd(
        Disk disk, double length, @Nullable PathEnd previous, Disk first, int hops, double x, double y, double z) {
    PathEnd(Disk disk, double length, @Nullable PathEnd previous) {
        this(
                disk,
                length,
                previous,
                previous == null ? disk : previous.first,
                previous == null ? 0 : previous.hops + 1,
                coordinate(disk, 0),
                coordinate(disk, 1),
                coordinate(disk, 2));
    }

    /** A coordinate of a disk's position, or 0 if its space has no such axis. */
    static double coordinate(Disk disk, int axis) {
        return axis < disk.dimensions() ? disk.position(axis) : 0;
    }

    /** The disks of the path, from its first to this one. */
    List<Disk> disks() {
        List<Disk> disks = new ArrayList<>();
        for (PathEnd end = this; end != null; end = end.previous) {
            disks.add(end.disk);
        }
        Collections.reverse(disks);
        return disks;
    }
}
