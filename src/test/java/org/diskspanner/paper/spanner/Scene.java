package org.diskspanner.paper.spanner;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.work.Progress;
import org.openjdk.jol.info.GraphStats;

/** Disks placed one by one or in patterns, and what a spanner of them costs, by counting. */
public final class Scene {
    static {
        System.setProperty("jol.magicFieldOffset", "true"); // lets JOL look into records
    }

    private final Space space;
    private final List<Disk> disks = new ArrayList<>();
    private final Random random = new Random(5);

    public Scene(Space space) {
        this.space = space;
    }

    public Space space() {
        return space;
    }

    public List<Disk> disks() {
        return disks;
    }

    /** Adds one disk. Coordinates that are left out are 0. */
    public Disk add(double radius, double... leading) {
        double[] center = new double[space.dimensions()];
        System.arraycopy(leading, 0, center, 0, Math.min(leading.length, center.length));
        disks.add(space.disk(disks.size(), disks.size(), center, radius));
        return disks.get(disks.size() - 1);
    }

    /** Uniform centres in a cube that starts at {@code from} on every axis, with log-uniform radii. */
    public Scene scatter(int count, double from, double side, double minRadius, double maxRadius) {
        for (int i = 0; i < count; i++) {
            double radius = Math.min(maxRadius, minRadius * Math.pow(maxRadius / minRadius, random.nextDouble()));
            add(
                    radius,
                    random.doubles(space.dimensions()).map(x -> from + side * x).toArray());
        }
        return this;
    }

    /** Disks of radius 1, evenly on a circle around (x, y). */
    public Scene ring(int count, double x, double y, double distance) {
        for (int i = 0; i < count; i++) {
            double angle = 2 * Math.PI * (i + 0.25) / count;
            add(1, x + distance * StrictMath.cos(angle), y + distance * StrictMath.sin(angle));
        }
        return this;
    }

    /** Disks of radius 1 on a square lattice, as far as {@code reach} from (x, 0). Returns their number. */
    public int lattice(double x, double spacing, double reach) {
        int before = disks.size();
        int steps = (int) (reach / spacing) + 1;
        for (int i = -steps; i < steps; i++) {
            for (int j = -steps; j < steps; j++) {
                if (Math.hypot(i + 0.5, j + 0.5) * spacing <= reach) {
                    add(1, x + (i + 0.5) * spacing, (j + 0.5) * spacing);
                }
            }
        }
        return disks.size() - before;
    }

    /** Builds the spanner from these disks, and returns it. */
    public <S extends Spanner> S fill(S spanner) {
        spanner.build(DiskSnapshot.of(space, disks), Progress.NONE);
        return spanner;
    }

    /** The measured heap of a structure of these disks, without the disks. */
    public long measuredBytes(Object structure) {
        return GraphStats.parseInstance(structure, disks).totalSize()
                - GraphStats.parseInstance(disks).totalSize();
    }

    /** Deletes a disk and inserts it again. Returns how many edges the costlier of the two changed. */
    public static int toggle(Spanner spanner, Disk disk) {
        return Math.max(changes(spanner, List.of(disk), List.of()), changes(spanner, List.of(), List.of(disk)));
    }

    /** Returns how many edges the update changed. */
    public static int changes(Spanner spanner, List<Disk> removed, List<Disk> added) {
        int[] count = {0};
        spanner.update(removed, added, Progress.NONE, new EdgeSink() {
            @Override
            public void added(Disk owner, Disk target) {
                count[0]++;
            }

            @Override
            public void removed(Disk owner, Disk target) {
                count[0]++;
            }
        });
        return count[0];
    }
}
