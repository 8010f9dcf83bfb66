package org.diskspanner.query;

import java.util.function.Predicate;
import org.diskspanner.geometry.Direction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Meet;

/**
 * The graph that one query searches, as a change to the layer's disk graph.
 *
 * @param relays the disks through which a route may pass. A disk at which it starts or ends need not be one.
 * @param avoided the disks that count as absent
 * @param maxStep the longest hop, from centre to centre
 * @param maxGap the largest {@link Gaps gap} of a hop. It may be negative or infinite.
 * @param hopCost what a route by distance pays for each hop, besides its length
 */
public record SearchOptions(
        Predicate<Disk> relays,
        Predicate<Disk> avoided,
        double maxStep,
        double maxGap,
        Direction direction,
        double hopCost) {
    /** The layer's own graph. */
    public static final SearchOptions NONE =
            new SearchOptions(disk -> true, disk -> false, Double.POSITIVE_INFINITY, 0, Direction.UNDIRECTED, 0);

    public SearchOptions withRelays(Predicate<Disk> newRelays) {
        return new SearchOptions(newRelays, avoided, maxStep, maxGap, direction, hopCost);
    }

    public SearchOptions withAvoided(Predicate<Disk> newAvoided) {
        return new SearchOptions(relays, newAvoided, maxStep, maxGap, direction, hopCost);
    }

    public SearchOptions withMaxStep(double newMaxStep) {
        return new SearchOptions(relays, avoided, newMaxStep, maxGap, direction, hopCost);
    }

    public SearchOptions withMaxGap(double newMaxGap) {
        return new SearchOptions(relays, avoided, maxStep, newMaxGap, direction, hopCost);
    }

    public SearchOptions withDirection(Direction newDirection) {
        return new SearchOptions(relays, avoided, maxStep, maxGap, newDirection, hopCost);
    }

    public SearchOptions withHopCost(double newHopCost) {
        return new SearchOptions(relays, avoided, maxStep, maxGap, direction, newHopCost);
    }

    /** Whether every hop joins two disks that meet, so that no route leaves a component of the layer. */
    public boolean staysWithinComponents(Meet meet) {
        return maxGap <= 0 && (direction == Direction.UNDIRECTED || meet == Meet.OVERLAP);
    }
}
