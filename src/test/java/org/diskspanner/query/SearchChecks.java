package org.diskspanner.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Partition;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Searches.Clustered;
import org.diskspanner.query.Searches.Critical;
import org.diskspanner.query.Searches.Nearby;
import org.diskspanner.query.Searches.Reached;
import org.diskspanner.query.Searches.TreeEdge;
import org.diskspanner.testing.BruteForce;
import org.diskspanner.testing.OptionChecks;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/** Compares every search over a snapshot with JGraphT on the explicit graph of the disks that it should show. */
public final class SearchChecks {
    private final DiskSnapshot snapshot;
    private final Space space;
    private final List<Disk> all;
    private final Predicate<Disk> visible;
    private final List<Disk> disks;
    private final BruteForce withHidden;
    private final BruteForce truth;

    public SearchChecks(DiskSnapshot snapshot, List<Disk> all, Predicate<Disk> visible) {
        this.snapshot = snapshot;
        this.space = snapshot.space();
        this.all = all;
        this.visible = visible;
        this.disks = all.stream().filter(visible).toList();
        this.truth = new BruteForce(space, disks);
        this.withHidden = disks.size() == all.size() ? truth : new BruteForce(space, all);
    }

    public void run(Random random, int rounds) {
        assertThat(snapshot.size()).isEqualTo(all.size());
        checkCritical();
        OptionChecks options = new OptionChecks(space, disks, new InMemory(), random);
        for (int round = 0; round < rounds; round++) {
            Disk from = disks.get(random.nextInt(disks.size()));
            List<Disk> component = checkMembers(from);
            Disk to = round % 3 == 0
                    ? all.get(random.nextInt(all.size()))
                    : component.get(random.nextInt(component.size()));
            checkSomeMember(all.get(random.nextInt(all.size())));
            double[] location = near(from, random);
            double within = round % 2 == 0 ? 0 : round == 3 ? Double.POSITIVE_INFINITY : to.radius();
            checkAt(location, within, null);
            if (to.partition() != null) {
                checkAt(location, within, to.partition());
            }
            if (round % 2 == 0) {
                options.between(endAt(from, random), endAt(to, random));
            } else if (round % 4 == 1) {
                options.ofWholeLayer();
            }
        }
    }

    /** An end at a disk, near it, or at any of it and two others, which may be hidden. */
    private RouteEnd endAt(Disk disk, Random random) {
        return switch (random.nextInt(4)) {
            case 0 -> RouteEnd.at(space, near(disk, random));
            case 1 ->
                RouteEnd.anyOf(List.of(disk, all.get(random.nextInt(all.size())), all.get(random.nextInt(all.size()))));
            default -> RouteEnd.of(disk);
        };
    }

    /** Searches for a single query, which fail if that query tests a disk twice. */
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

    /** A location at a disk's centre, inside it, on its boundary, or outside it. */
    private double[] near(Disk disk, Random random) {
        boolean earth = space instanceof Earth;
        double[] location = IntStream.range(0, earth ? 2 : space.dimensions())
                .mapToDouble(disk::center)
                .toArray();
        double step = random.nextInt(4) * disk.radius() / 2;
        location[0] -= Math.copySign(earth ? Math.toDegrees(step / Earth.RADIUS) : step, location[0]);
        return location;
    }

    private void checkCritical() {
        List<Critical> critical = searches().critical();
        assertThat(critical.stream().collect(Collectors.toMap(Critical::disk, Critical::cutOff)))
                .isEqualTo(truth.cutOffs());
        assertThat(critical).isSortedAccordingTo(Comparator.comparingInt(cut -> -cut.cutOff()));
    }

    private List<Disk> checkMembers(Disk from) {
        Set<Disk> component = truth.hopsFrom(List.of(from)).keySet();
        List<Disk> members = searches().members(from);
        assertThat(members).hasSize(component.size()).startsWith(from);
        assertThat(Set.copyOf(members)).isEqualTo(component);
        assertThat(searches().members(from, component.size())).containsExactlyInAnyOrderElementsOf(members);
        return members;
    }

    private void checkSomeMember(Disk of) {
        Set<Disk> component = withHidden.hopsFrom(List.of(of)).keySet();
        Optional<Disk> some = searches().someMember(of, component.size());
        assertThat(some.isPresent()).isEqualTo(component.stream().anyMatch(visible));
        assertThat(some.stream()).allMatch(visible.and(component::contains));
    }

    private void checkAt(double[] location, double within, @Nullable Partition partition) {
        Disk point = space.disk(-1, -1, location, 0);
        assertThat(searches().at(location, within, partition).toList())
                .isEqualTo(around(point, within).stream()
                        .filter(disk -> partition == null || disk.partition() == partition)
                        .map(disk -> new Nearby(disk, space.distance(disk, point)))
                        .sorted(Comparator.comparingDouble(Nearby::distance)
                                .thenComparingLong(near -> near.disk().id()))
                        .toList());
    }

    private List<Disk> around(Disk point, double within) {
        return disks.stream()
                .filter(disk -> space instanceof Cubes
                        ? isNearCube(disk, point, within)
                        : space.distance(disk, point) <= disk.radius() + within)
                .toList();
    }

    /** Each axis is tested by itself as well, since the squares of tiny distances underflow. */
    private static boolean isNearCube(Disk cube, Disk point, double within) {
        double sum = 0;
        for (int axis = 0; axis < cube.dimensions(); axis++) {
            double outside = Math.max(0, Math.abs(cube.center(axis) - point.center(axis)) - cube.radius());
            if (outside > within) {
                return false;
            }
            sum += outside * outside;
        }
        return Math.sqrt(sum) <= within;
    }

    /** Asks each question of a new {@link Searches}. */
    private final class InMemory implements OptionChecks.Answers {
        @Override
        public Optional<Route> route(RouteEnd source, RouteEnd target, Route.By by, SearchOptions options) {
            return searches().route(source, target, by, options);
        }

        @Override
        public List<Reached> reachByHops(RouteEnd source, long hops, SearchOptions options) {
            return searches().reach(source, hops, options);
        }

        @Override
        public List<Reached> reachByDistance(RouteEnd source, double maxDistance, SearchOptions options) {
            return searches().reachByDistance(source, maxDistance, options);
        }

        @Override
        public List<Critical> critical(@Nullable List<Disk> sources, SearchOptions options) {
            return sources == null ? searches().critical(options) : searches().critical(sources, options);
        }

        @Override
        public List<Clustered> clusters(int minPoints, SearchOptions options) {
            return searches().clusters(minPoints, options).toList();
        }

        @Override
        public List<TreeEdge> spanningTree(SearchOptions options) {
            return searches().spanningTree(options).toList();
        }

        @Override
        public long nodeId(Disk disk) {
            return disk.id();
        }
    }
}
