package org.diskspanner.query;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.StepCounter;

/**
 * One search for a route of least length, where each hop may cost something besides. It is the {@link Goal} of an {@link
 * AStarSearch}: the rest of a route is at least the straight line to the target, plus the cost of the fewest hops that
 * could cover that line.
 */
final class ShortestRoute implements Goal {
    private final KdNode root;
    private final Space space;
    private final HopRule rule;
    private final RouteEnd target;
    private final Predicate<Disk> usable;
    private final double hopCost;

    /** What hops cost at least for each unit of length that they cover. */
    private final double costPerLength;

    /** The most of the straight line that needs no hop, because it is the leg from a disk to a location. */
    private final double longestLeg;

    ShortestRoute(KdNode root, HopRule rule, RouteEnd target, Predicate<Disk> usable, double hopCost) {
        this.root = root;
        this.space = rule.space();
        this.rule = rule;
        this.target = target;
        this.usable = usable;
        this.hopCost = hopCost;
        this.costPerLength = hopCost / space.longestChord(rule.longestHop(root));
        this.longestLeg = target.isLocation() ? AStarSearch.withMargin(space, space.longestChord(root.maxRadius())) : 0;
    }

    /**
     * A best route through usable disks that begins with one of the given disks, which the source must accept.
     *
     * @param limit the cost of a route that is known to exist, or infinity
     */
    Optional<Route> from(RouteEnd source, List<Disk> starts, double limit, StepCounter steps) {
        AStarSearch search = new AStarSearch(root, rule, this, hopCost, limit, steps);
        search.start(source, starts);
        PathEnd best = null;
        double least = Double.POSITIVE_INFINITY;
        while (search.leastEstimate() < least) {
            PathEnd path = search.settleFirst();
            if (!usable.test(path.disk())) {
                continue;
            }
            if (!target.accepts(space, path.disk())) {
                search.expand(path);
                continue;
            }
            // No continuation through other disks is shorter than the straight leg to the target.
            double length = path.length() + target.leg(space, path.disk());
            if (length < least) {
                best = path;
                least = length;
            }
        }
        return best == null ? Optional.empty() : Optional.of(Route.along(rule, source, best.disks(), target));
    }

    @Override
    public double leastRest(Disk disk) {
        return withHops(target.leastDistance(space, disk));
    }

    @Override
    public double leastRest(KdNode box) {
        return withHops(target.leastDistance(space, box));
    }

    private double withHops(double distance) {
        return distance > longestLeg ? distance + costPerLength * (distance - longestLeg) : distance;
    }

    /** Finds a whole route if the target accepts the disk, or is a single disk one hop from it. */
    @Override
    public double lowerLimit(double limit, Disk disk, double length, double leastRest) {
        Disk end = target.point();
        double rest;
        if (target.isOneDisk()) {
            if (leastRest > rule.longestChord(disk.radius(), end.radius()) + hopCost || !rule.allows(disk, end)) {
                return limit;
            }
            rest = hopCost + rule.gaps().distance(disk, end);
        } else if (leastRest <= longestLeg && target.accepts(space, disk)) {
            rest = target.leg(space, disk);
        } else {
            return limit;
        }
        double whole = AStarSearch.withMargin(space, length + rest);
        return whole < limit && usable.test(disk) ? whole : limit;
    }
}
