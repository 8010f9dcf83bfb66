package org.diskspanner.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Partition;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.TimeWindow;

/**
 * Position reports in the plane, in the order of their times. Report i has the id, the slot and the time i, and a time
 * window holds {@link #PER_WINDOW} of them.
 */
public enum History {
    /** Each report meets about 10 others. */
    SPARSE(50, 0, false),
    /** Each report meets about 500 others. */
    DENSE(6, 0, false),
    /** Five vehicles that never move, and are all in range of each other. */
    PARKED(1, 5, false),
    SPARSE_UNEQUAL(50, 0, true),
    DENSE_UNEQUAL(6, 0, true),
    PARKED_UNEQUAL(1, 5, true);

    public static final Space SPACE = new Balls(2);
    public static final int PER_WINDOW = 1000;
    public static final TimeWindow WINDOW = TimeWindow.of(PER_WINDOW);

    private final double side;
    private final int spots;
    private final boolean unequal;

    History(double side, int spots, boolean unequal) {
        this.side = side;
        this.spots = spots;
        this.unequal = unequal;
    }

    /** The reports of some windows. A shorter history is the beginning of a longer one. */
    public List<Disk> reports(int windows) {
        Random random = new Random(1);
        List<Disk> reports = new ArrayList<>();
        for (int i = 0; i < windows * PER_WINDOW; i++) {
            double[] center = spots > 0 ? place(new Random(i % spots * 0x9E3779B97F4A7C15L)) : place(random);
            double radius = unequal ? random.nextDouble(0.5, 1.5) : 1;
            reports.add(SPACE.disk(i, i, center, radius).atTime(WINDOW.at(i)));
        }
        return reports;
    }

    /** A random place among the reports. */
    public double[] place(Random random) {
        return new double[] {random.nextDouble(side), random.nextDouble(side)};
    }

    /** The same reports without times, in partitions of one window each. */
    public static List<Disk> inSlots(List<Disk> reports) {
        return reports.stream()
                .map(report -> report.inScope(Partition.of(report.id() / PER_WINDOW)))
                .toList();
    }
}
