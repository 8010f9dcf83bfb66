package org.diskspanner.paper.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;

/** Runs that aim at what a branch keeps of a fallback index: when it is brought up to date, kept, and dropped. */
public final class BranchRuns {
    /** What happens again and again beside the one pair of a matching. */
    public enum PairUse {
        /** A disk comes and goes that meets only the matched disk. */
        ASKED,
        /** A disk comes and goes that makes a second pair. */
        JOINED,
        /** As for {@link #ASKED}, but the pair itself is also broken and made again each time. */
        BROKEN
    }

    private static final Space PLANE = new Balls(2);
    private static final double HAIR = 1e-9;

    /** How many branches hide each disk that is hidden at all. */
    private static final int BRANCHES_PER_DISK = 2;

    private final Space space;
    private final Indexes indexes;
    private final IntersectionIndex index;
    private int nextId;

    private BranchRuns(Space space, Indexes indexes) {
        this.space = space;
        this.indexes = indexes;
        this.index = indexes.create();
    }

    /**
     * There are √n branches, and each hides √n disks and has a query of its own. In each round the root
     * replaces √n disks, and then every branch asks once. If a branch had to repeat the root's updates, or to renew all
     * that it stores, a round would take linear time.
     */
    public static CountedRun idleBranches(IndexTuning tuning, Space space, int count) {
        BranchRuns run = new BranchRuns(space, tuning.withoutBoxSearch(space));
        List<Disk> disks = new ArrayList<>(run.fillRim(count, 0.2 / count));
        int branchCount = (int) Math.sqrt(count);
        List<Branch> branches =
                Stream.generate(run.index::branch).limit(branchCount).toList();
        List<Disk> queries = IntStream.range(0, branchCount)
                .mapToObj(i -> run.facing((i + 0.5) / branchCount, 0.1))
                .toList();
        for (int i = 0; i < count; i += 2) {
            // Hidden disks cost most if they are next to each other, and hidden squares if they are spread out.
            int first = space.isRound() ? (int) ((long) i * branchCount / count) : i / 2;
            for (int branch = first; branch < first + BRANCHES_PER_DISK; branch++) {
                branches.get(branch % branchCount).hide(disks.get(i), disks.get(i));
            }
        }
        Random random = new Random(1);
        return new CountedRun(run.indexes, () -> {
            for (int round = 0; round < branchCount / 2; round++) {
                for (int i = 0; i < branchCount; i++) {
                    int place = 1 + 2 * random.nextInt(count / 2); // those at odd places are never hidden
                    run.index.remove(disks.set(place, run.onRim((double) place / count, -0.2 / count)));
                    run.index.insert(disks.get(place));
                }
                for (int i = 0; i < branchCount; i++) {
                    Objects.requireNonNull(branches.get(i).meeting(queries.get(i)));
                }
            }
            return branchCount / 2 * branchCount * 3;
        });
    }

    /**
     * Every second disk of an arc is matched with a stack at its centre, and the others just miss that. One disk of the
     * stack goes and comes back again and again, which restores and hides its partner, and a probe asks after each.
     */
    public static CountedRun restoringOneDisk(IndexTuning tuning, int count) {
        BranchRuns run = new BranchRuns(PLANE, tuning.create(PLANE));
        IntersectionIndex stack = run.indexes.create();
        Matching matching = new Matching(stack, run.index);
        for (int i = 0; i < count; i++) {
            run.index.insert(run.onRim((double) i / count, i % 2 == 0 ? -HAIR : HAIR));
        }
        List<Disk> probes =
                Stream.generate(() -> run.disk(0, 0, 1)).limit(count / 2 + 1).toList();
        probes.subList(1, probes.size()).forEach(probe -> add(matching, stack, probe));
        return new CountedRun(run.indexes, () -> {
            for (int round = 0; round < count / 2; round++) {
                remove(matching, stack, probes.get(1));
                add(matching, stack, probes.get(1));
                add(matching, stack, probes.get(0));
                remove(matching, stack, probes.get(0));
            }
            return count / 2 * 4;
        });
    }

    /** A matching has one pair, with that disk of an arc which makes a query slowest by being hidden. */
    public static CountedRun worstPair(IndexTuning tuning, int count, PairUse use) {
        BranchRuns run = new BranchRuns(PLANE, tuning.withoutBoxSearch(PLANE));
        double worst = run.costliestPlace(run.fillRim(count, 0));
        IntersectionIndex probes = run.indexes.create();
        Matching matching = new Matching(probes, run.index);
        // The gap to a probe grows with the square of the distance along the arc, so this one meets a single disk.
        double toOneDisk = 1e-4 / count / count;
        Disk partner = run.facing(worst, toOneDisk);
        Disk probe = run.facing(worst, use == PairUse.JOINED ? 0.1 : toOneDisk);
        add(matching, probes, partner);
        return new CountedRun(run.indexes, () -> {
            for (int round = 0; round < count; round++) {
                add(matching, probes, probe);
                remove(matching, probes, probe);
                if (use == PairUse.BROKEN) {
                    remove(matching, probes, partner);
                    add(matching, probes, partner);
                }
            }
            return count * (use == PairUse.BROKEN ? 4 : 2);
        });
    }

    /** Tries each disk of the rim as the only hidden one, with a query for which it is the nearest. */
    private double costliestPlace(List<Disk> rim) {
        index.meeting(rim.get(0)); // the first search makes the fallback index,
        index.meeting(rim.get(0)); // and the second builds it
        double worst = 0;
        long most = 0;
        Branch branch = index.branch();
        for (int i = 0; i < rim.size(); i++) {
            double place = (double) i / rim.size();
            branch.hide(rim.get(i), rim.get(i));
            long before = indexes.steps();
            branch.meeting(facing(place, 0.1));
            if (indexes.steps() - before > most) {
                most = indexes.steps() - before;
                worst = place;
            }
            branch.restore(rim.get(i));
        }
        return worst;
    }

    /** Every second disk lies this far inside the arc, and so is farther from the queries. */
    private List<Disk> fillRim(int count, double gap) {
        List<Disk> disks = IntStream.range(0, count)
                .mapToObj(i -> onRim((double) i / count, -(i % 2) * gap))
                .toList();
        disks.forEach(index::insert);
        return disks;
    }

    /**
     * A unit disk at a place from 0 to 1 along an arc of radius 2 around the origin, and this far outside it. Squares lie
     * on a diagonal instead.
     */
    private Disk onRim(double place, double gap) {
        return space.isRound() ? onRay(place, 2 + gap, 1) : disk(0.3 * place, 0.3 - 0.3 * place, 1);
    }

    /** A query from outside that is nearest to this place of the rim, and overlaps a disk there by so much. */
    private Disk facing(double place, double overlap) {
        return space.isRound()
                ? onRay(place, 4, 1 + overlap)
                : disk(0.3 * place - 2, 0.3 - 0.3 * place - 2, 1 + overlap);
    }

    private Disk onRay(double place, double distance, double radius) {
        double angle = 0.7 + 0.15 * place;
        return disk(distance * StrictMath.cos(angle), distance * StrictMath.sin(angle), radius);
    }

    private Disk disk(double x, double y, double radius) {
        return space.disk(nextId++, 0, new double[] {x, y}, radius);
    }

    private static void add(Matching matching, IntersectionIndex side, Disk disk) {
        side.insert(disk);
        matching.added(side, disk);
    }

    private static void remove(Matching matching, IntersectionIndex side, Disk disk) {
        side.remove(disk);
        matching.removed(side, disk);
    }
}
