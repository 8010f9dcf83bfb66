package org.diskspanner.paper.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;

/**
 * Runs that aim at the weak points of a {@link NearestDiskIndex}. The box search is switched off, so that every query
 * gets the nearest disk. Each run includes the first build, and has about as many updates as the index has disks.
 */
public final class NearestDiskRuns {
    private static final Space PLANE = new Balls(2);
    private static final int BRANCHES = 64;

    /** Far enough for a query to meet every disk. */
    private static final double REACH = 4;

    private final Indexes indexes;
    private final IntersectionIndex index;
    private final Random random = new Random(1);
    private int nextId;

    private NearestDiskRuns(IndexTuning tuning) {
        this.indexes = tuning.withoutBoxSearch(PLANE);
        this.index = indexes.create();
    }

    /** On an arc of unequal disks, each round deletes the disk nearest to the arc's centre, and inserts another. */
    public static CountedRun deletingWhatWasFound(IndexTuning tuning, int count) {
        NearestDiskRuns run = new NearestDiskRuns(tuning);
        Stream.generate(run::onArc).limit(count).forEach(run.index::insert);
        return new CountedRun(run.indexes, () -> {
            for (int round = 0; round < count / 2; round++) {
                run.index.remove(Objects.requireNonNull(run.index.meeting(run.nearOrigin())));
                run.index.insert(run.onArc());
            }
            return count / 2 * 2;
        });
    }

    /**
     * A ring of disks around nested larger ones, of which the largest borders the Voronoi cells of the whole ring. Each
     * round asks along that border, deletes the largest disk, and inserts a new smallest one.
     */
    public static CountedRun deletingHubs(IndexTuning tuning, int count) {
        NearestDiskRuns run = new NearestDiskRuns(tuning);
        int hubCount = count / 10;
        for (int i = hubCount; i < count; i++) {
            run.index.insert(run.around(2 * Math.PI * i / (count - hubCount), 0.3, 1));
        }
        List<Disk> hubs = new ArrayList<>();
        for (int i = 0; i < hubCount + count / 2; i++) {
            hubs.add(run.around(i, 1e-9, 1.2 - 0.1 * i / count));
        }
        hubs.subList(0, hubCount).forEach(run.index::insert);
        return new CountedRun(run.indexes, () -> {
            for (int round = 0; round < count / 2; round++) {
                double border = (hubs.get(round).radius() - 0.7) / 2;
                for (double side : new double[] {0.999, 1.001}) {
                    Objects.requireNonNull(
                            run.index.meeting(run.around(7 * run.random.nextDouble(), side * border, REACH)));
                }
                run.index.remove(hubs.get(round));
                run.index.insert(hubs.get(hubCount + round));
            }
            return count / 2 * 2;
        });
    }

    /**
     * Branches over one arc take turns to hide their nearest disk. After each turn of all, the root replaces a disk.
     *
     * @param moving whether each query comes from a new place, or from one place for each branch
     */
    public static CountedRun manyBranches(IndexTuning tuning, int count, boolean moving) {
        NearestDiskRuns run = new NearestDiskRuns(tuning);
        List<Disk> disks =
                new ArrayList<>(Stream.generate(run::onArc).limit(count).toList());
        disks.forEach(run.index::insert);
        List<Branch> branches =
                Stream.generate(run.index::branch).limit(BRANCHES).toList();
        List<Disk> queries = Stream.generate(run::nearOrigin).limit(BRANCHES).toList();
        return new CountedRun(run.indexes, () -> {
            for (int round = 0; round < count / BRANCHES; round++) {
                for (int i = 0; i < BRANCHES; i++) {
                    Disk query = moving ? run.nearOrigin() : queries.get(i);
                    branches.get(i).hide(Objects.requireNonNull(branches.get(i).meeting(query)), query);
                }
                Disk added = run.onArc();
                Disk removed = disks.set(run.random.nextInt(count), added);
                run.index.remove(removed);
                branches.forEach(branch -> branch.restore(removed));
                run.index.insert(added);
            }
            return count / BRANCHES * (BRANCHES + 2);
        });
    }

    /** A disk with a radius from 1 to 1.1, whose rim is within 10^-7 of the unit circle. */
    private Disk onArc() {
        double radius = 1 + 0.1 * random.nextDouble();
        return around(0.1 * random.nextDouble(), 1 + radius + 1e-7 * random.nextDouble(), radius);
    }

    /** A query whose distance from the origin is anything from 10^-9 to 0.1. */
    private Disk nearOrigin() {
        return around(7 * random.nextDouble(), Math.pow(10, -1 - 8 * random.nextDouble()), REACH);
    }

    private Disk around(double angle, double distance, double radius) {
        double[] center = {distance * StrictMath.cos(angle), distance * StrictMath.sin(angle)};
        return PLANE.disk(nextId++, 0, center, radius);
    }
}
