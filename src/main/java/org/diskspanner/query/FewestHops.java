package org.diskspanner.query;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.work.StepCounter;

/**
 * One search for a route with the fewest hops. It searches breadth-first up to the target and then walks back, taking
 * from each level the disk that makes the least detour on the straight line to the source. So the route is short, but
 * need not be the shortest with that many hops. Ties are broken by rank, so the same disks give the same route.
 *
 * <p>No hop is longer than one between the two largest disks. The first two attempts allow hardly more hops than the
 * straight line needs at that length, and skip the boxes that are too far from the target for the remaining hops. The
 * third attempt has no limit, so this changes no answer.
 */
final class FewestHops implements BfsVisitor {
    private final DiskSnapshot snapshot;
    private final Space space;
    private final HopRule rule;
    private final RouteEnd source;
    private final RouteEnd target;
    private final Predicate<Disk> usable;
    private final StepCounter steps;

    private final double maxRadius;
    private final double longestHop;

    /** The usable disks that the current attempt has visited, level by level. */
    private final List<Disk> reached = new ArrayList<>();

    /** The visited disks that the target accepts. */
    private final List<Disk> arrivals = new ArrayList<>();

    /** How far from the target a disk of the current level may be. */
    private double maxSeparation;

    FewestHops(
            DiskSnapshot snapshot,
            HopRule rule,
            RouteEnd source,
            RouteEnd target,
            Predicate<Disk> usable,
            StepCounter steps) {
        this.snapshot = snapshot;
        this.space = snapshot.space();
        this.rule = rule;
        this.source = source;
        this.target = target;
        this.usable = usable;
        this.steps = steps;
        this.maxRadius = Objects.requireNonNull(snapshot.root()).maxRadius();
        this.longestHop = rule.longestHop(Objects.requireNonNull(snapshot.root()));
    }

    /** A route through usable disks that begins with one of the given disks, which the source must accept. */
    Optional<Route> from(List<Disk> starts) {
        double straight = source.points().stream()
                        .mapToDouble(point -> target.leastDistance(space, point))
                        .min()
                        .orElseThrow()
                / longestHop;
        return withAtMost(Math.ceil(straight), starts)
                .or(() -> withAtMost(Math.ceil(1.05 * straight) + 1, starts))
                .or(() -> withAtMost(Double.POSITIVE_INFINITY, starts));
    }

    private Optional<Route> withAtMost(double hops, List<Disk> starts) {
        reached.clear();
        DualTreeBfs search = new DualTreeBfs(snapshot, rule, this, steps);
        starts.forEach(search::start);
        IntArrayList levelStarts = IntArrayList.from(0);
        for (boolean more = true; more && arrivals.isEmpty(); more = search.visitNextLevel()) {
            double hopsLeft = hops - levelStarts.size();
            if (hopsLeft < 0) {
                break;
            }
            double lastRadius = target.isLocation() ? maxRadius * (1 + Tolerances.GENEROUS) : 0;
            maxSeparation = hopsLeft * longestHop + lastRadius + Tolerances.UNDERFLOW;
            levelStarts.add(reached.size());
        }
        return arrivals.isEmpty() ? Optional.empty() : Optional.of(walkBack(levelStarts));
    }

    @Override
    public boolean visit(Disk disk, int index, int parent) {
        if (!usable.test(disk)) {
            return false;
        }
        if (target.accepts(space, disk)) {
            arrivals.add(disk);
        }
        return reached.add(disk);
    }

    @Override
    public boolean mayEnter(Box box) {
        return target.separation(space, box) <= maxSeparation;
    }

    @Override
    public boolean isDone() {
        return target.isOneDisk() && !arrivals.isEmpty();
    }

    private Route walkBack(IntArrayList levelStarts) {
        List<Disk> disks = new ArrayList<>();
        disks.add(leastDetour(arrivals, disk -> target.leastDistance(space, disk), disk -> true));
        for (int level = levelStarts.size() - 2; level >= 0; level--) {
            Disk after = disks.get(disks.size() - 1);
            List<Disk> candidates = reached.subList(levelStarts.get(level), levelStarts.get(level + 1));
            disks.add(leastDetour(
                    candidates, disk -> space.leastDistance(disk.chord(after)), disk -> rule.allows(disk, after)));
        }
        Collections.reverse(disks);
        return Route.along(rule, source, disks, target);
    }

    /** The eligible candidate for which the line from the source, plus the line onward, is shortest. */
    private Disk leastDetour(List<Disk> candidates, ToDoubleFunction<Disk> onward, Predicate<Disk> eligible) {
        Disk best = null;
        double least = Double.POSITIVE_INFINITY;
        for (Disk disk : candidates) {
            steps.add(1);
            if (eligible.test(disk)) {
                double length = source.leastDistance(space, disk) + onward.applyAsDouble(disk);
                if (best == null || length < least || (length == least && disk.outranks(best))) {
                    best = disk;
                    least = length;
                }
            }
        }
        return Objects.requireNonNull(best);
    }
}
