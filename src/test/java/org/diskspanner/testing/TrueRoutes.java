package org.diskspanner.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.query.Restrictions;
import org.diskspanner.query.Route;
import org.diskspanner.query.RouteEnd;

/** What a route between two ends must be, from JGraphT on the explicit graph that the restrictions leave. */
public final class TrueRoutes {
    private final Space space;
    private final RouteEnd source;
    private final RouteEnd target;
    private final double maxStep;
    private final List<Disk> usable;
    private final BruteForce truth;

    public TrueRoutes(Space space, List<Disk> disks, RouteEnd source, RouteEnd target, Restrictions restrictions) {
        this.space = space;
        this.source = source;
        this.target = target;
        this.maxStep = restrictions.maxStep();
        this.usable = disks.stream()
                .filter(restrictions.relays().or(source.point()::equals).or(target.point()::equals))
                .filter(restrictions.avoided().negate())
                .toList();
        this.truth = new BruteForce(space, usable, maxStep);
    }

    private List<Disk> disksAt(RouteEnd end) {
        return usable.stream()
                .filter(disk -> end.isLocation() ? space.comesWithin(disk, end.point(), 0) : disk.equals(end.point()))
                .toList();
    }

    public void assertBest(Optional<Route> fewest, Optional<Route> shortest) {
        Map<Disk, Integer> hops = truth.hopsFrom(disksAt(source));
        List<Disk> ends = disksAt(target).stream().filter(hops::containsKey).toList();
        assertThat(fewest.map(Route::hops))
                .isEqualTo(ends.stream().map(hops::get).min(Integer::compare));
        assertThat(shortest.isPresent()).isEqualTo(!ends.isEmpty());
        if (ends.isEmpty()) {
            return;
        }
        double least = Double.POSITIVE_INFINITY;
        for (Disk start : disksAt(source)) {
            ToDoubleFunction<Disk> distances = truth.distancesFrom(start);
            for (Disk end : ends) {
                double legs = space.distance(source.point(), start) + space.distance(end, target.point());
                least = Math.min(least, legs + distances.applyAsDouble(end));
            }
        }
        assertLength(shortest.orElseThrow(), least);
        assertWalk(shortest.orElseThrow());
        assertWalk(fewest.orElseThrow());
    }

    private void assertWalk(Route route) {
        List<Disk> path = route.disks();
        assertThat(path).isSubsetOf(usable).doesNotHaveDuplicates();
        assertThat(disksAt(source)).contains(path.get(0));
        assertThat(disksAt(target)).contains(path.get(route.hops()));
        double length = space.distance(source.point(), path.get(0));
        for (int i = 1; i < path.size(); i++) {
            double hop = space.distance(path.get(i - 1), path.get(i));
            assertThat(space.meets(path.get(i - 1), path.get(i)) && hop <= maxStep)
                    .isTrue();
            length += hop;
        }
        assertLength(route, length + space.distance(path.get(route.hops()), target.point()));
    }

    private void assertLength(Route route, double length) {
        // Where squares underflow, each computed distance is wrong by some 1e-162.
        double absolute = space.isEarth() ? space.distanceError() : 1e-160;
        assertThat(route.distance()).isCloseTo(length, within(Tolerances.SUM_OF_DISTANCES * length + absolute));
    }
}
