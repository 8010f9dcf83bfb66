package org.diskspanner.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Searches.Critical;
import org.diskspanner.query.Searches.Island;
import org.diskspanner.query.Searches.Nearby;
import org.diskspanner.query.Searches.Reached;
import org.diskspanner.testing.BruteForce;
import org.diskspanner.work.Progress;

/** Compares every search over a snapshot with JGraphT on the explicit graph of the disks that it should show. */
public final class SearchChecks {
    private final DiskSnapshot snapshot;
    private final Space space;
    private final List<Disk> all;
    private final Predicate<Disk> visible;
    private final List<Disk> disks;
    private final BruteForce truth;

    public SearchChecks(DiskSnapshot snapshot, List<Disk> all, Predicate<Disk> visible) {
        this.snapshot = snapshot;
        this.space = snapshot.space();
        this.all = all;
        this.visible = visible;
        this.disks = all.stream().filter(visible).toList();
        this.truth = new BruteForce(space, disks);
    }

    public void run(Random random, int rounds) {
        assertThat(snapshot.size()).isEqualTo(all.size());
        checkWhole();
        for (int round = 0; round < rounds; round++) {
            Disk from = disks.get(random.nextInt(disks.size()));
            List<Disk> island = checkFloods(from, random.nextInt(5));
            Disk to = round % 3 == 0 ? all.get(random.nextInt(all.size())) : island.get(random.nextInt(island.size()));
            checkAt(near(from, random), round % 2 == 0 ? 0 : to.radius());
            checkRoutes(
                    round % 4 == 1 ? RouteEnd.at(space, near(from, random)) : RouteEnd.of(from),
                    random.nextInt(3) == 0 ? RouteEnd.at(space, near(to, random)) : RouteEnd.of(to));
        }
    }

    /** Good for one question, which may test no disk twice. */
    private Searches searches() {
        Set<Disk> tested = new HashSet<>();
        Predicate<Disk> once = disk -> {
            if (!tested.add(disk)) {
                throw new AssertionError(disk + " was tested twice");
            }
            return visible.test(disk);
        };
        return new Searches(snapshot, once, Progress.NONE);
    }

    /** The centre, a point of the rim, or one beyond. */
    private double[] near(Disk disk, Random random) {
        boolean earth = space instanceof Earth;
        double[] location = IntStream.range(0, earth ? 2 : space.dimensions())
                .mapToDouble(disk::center)
                .toArray();
        double step = random.nextInt(4) * disk.radius() / 2;
        location[0] -= Math.copySign(earth ? Math.toDegrees(step / Earth.RADIUS) : step, location[0]);
        return location;
    }

    private void checkWhole() {
        List<Critical> critical = searches().critical();
        assertThat(critical.stream().collect(Collectors.toMap(Critical::disk, Critical::cutOff)))
                .isEqualTo(truth.cutOffs());
        assertThat(critical).isSortedAccordingTo(Comparator.comparingInt(cut -> -cut.cutOff()));

        List<Island> islands = searches().islands(disks);
        truth.assertComponents(
                disk -> islands.get(disks.indexOf(disk)).id(),
                disk -> islands.get(disks.indexOf(disk)).size(),
                Set.copyOf(islands).size());
    }

    private List<Disk> checkFloods(Disk from, int most) {
        Map<Disk, Integer> hops = new HashMap<>(truth.hopsFrom(List.of(from)));
        List<Disk> members = searches().members(from);
        assertThat(members).hasSize(hops.size()).startsWith(from);
        assertThat(Set.copyOf(members)).isEqualTo(hops.keySet());
        assertThat(searches().members(from, hops.size())).containsExactlyInAnyOrderElementsOf(members);
        assertThat(searches().islands(List.of(from)).get(0).size()).isEqualTo(hops.size());

        hops.values().removeIf(count -> count == 0 || count > most);
        List<Reached> reached = searches().reach(from, most);
        assertThat(reached.stream().collect(Collectors.toMap(Reached::disk, Reached::hops)))
                .isEqualTo(hops);
        assertThat(reached).isSortedAccordingTo(Comparator.comparingInt(Reached::hops));
        return members;
    }

    private void checkAt(double[] location, double within) {
        Disk point = space.disk(-1, -1, location, 0);
        assertThat(searches().at(location, within))
                .isEqualTo(around(point, within).stream()
                        .map(disk -> new Nearby(disk, space.distance(disk, point)))
                        .sorted(Comparator.comparingDouble(Nearby::distance)
                                .thenComparingLong(near -> near.disk().id()))
                        .toList());
    }

    private List<Disk> around(Disk point, double within) {
        return disks.stream()
                .filter(disk -> space instanceof Cubes
                        ? toCube(disk, point) <= within
                        : space.distance(disk, point) <= disk.radius() + within)
                .toList();
    }

    private static double toCube(Disk cube, Disk point) {
        return Math.sqrt(IntStream.range(0, cube.dimensions())
                .mapToDouble(axis -> Math.max(0, Math.abs(cube.center(axis) - point.center(axis)) - cube.radius()))
                .reduce(0, (sum, outside) -> sum + outside * outside));
    }

    private List<Disk> disksAt(RouteEnd end) {
        return end.isLocation()
                ? around(end.point(), 0)
                : disks.stream().filter(end.point()::equals).toList();
    }

    private void checkRoutes(RouteEnd source, RouteEnd target) {
        Map<Disk, Integer> hops = truth.hopsFrom(disksAt(source));
        List<Disk> ends = disksAt(target).stream().filter(hops::containsKey).toList();
        Optional<Route> fewest = searches().route(source, target, Route.By.HOPS);
        Optional<Route> shortest = searches().route(source, target, Route.By.DISTANCE);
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
        checkPath(shortest.orElseThrow(), source, target);
        checkPath(fewest.orElseThrow(), source, target);
    }

    private void checkPath(Route route, RouteEnd source, RouteEnd target) {
        List<Disk> path = route.disks();
        assertThat(path).allMatch(visible).doesNotHaveDuplicates();
        assertThat(disksAt(source)).contains(path.get(0));
        assertThat(disksAt(target)).contains(path.get(route.hops()));
        double length = space.distance(source.point(), path.get(0));
        for (int i = 1; i < path.size(); i++) {
            assertThat(space.meets(path.get(i - 1), path.get(i))).isTrue();
            length += space.distance(path.get(i - 1), path.get(i));
        }
        assertLength(route, length + space.distance(path.get(route.hops()), target.point()));
    }

    private void assertLength(Route route, double length) {
        assertThat(route.distance()).isCloseTo(length, within(1e-12 * length + (space instanceof Earth ? 1e-7 : 0)));
    }
}
