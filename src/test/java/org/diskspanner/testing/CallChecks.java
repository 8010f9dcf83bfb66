package org.diskspanner.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;

/** Compares the procedures that answer for all meeting pairs with JGraphT. Nodes have their disk's {@code id}. */
public final class CallChecks {
    /** Runs a statement with parameters. */
    public interface Asker extends BiFunction<String, Map<String, Object>, List<Map<String, Object>>> {}

    private final Asker asker;
    private final Space space;
    private final List<Disk> disks;
    private final Map<Long, Disk> byId;
    private final BruteForce whole;
    private final BruteForce truth;

    public CallChecks(Asker asker, Space space, List<Disk> all) {
        this(asker, space, all, disk -> true);
    }

    /** For a caller who may read only some disks. */
    public CallChecks(Asker asker, Space space, List<Disk> all, Predicate<Disk> visible) {
        this.asker = asker;
        this.space = space;
        this.disks = all.stream().filter(visible).toList();
        this.byId = all.stream().collect(Collectors.toMap(Disk::id, disk -> disk));
        this.whole = new BruteForce(space, all);
        this.truth = new BruteForce(space, disks);
    }

    /** Creates or moves the disks of {@link #rows}. */
    public static String write(Space space) {
        return "UNWIND $rows AS row MERGE (d:Disk {id: row.id}) SET d.radius = row.radius, d.center = "
                + location(space, "row.center");
    }

    public static Map<String, Object> rows(Space space, List<Disk> disks) {
        return Map.of(
                "rows",
                disks.stream()
                        .map(disk -> Map.of("id", disk.id(), "radius", disk.radius(), "center", center(space, disk)))
                        .toList());
    }

    private static String location(Space space, String list) {
        return space instanceof Earth ? "point({longitude: %1$s[0], latitude: %1$s[1]})".formatted(list) : list;
    }

    private static List<Double> center(Space space, Disk disk) {
        return IntStream.range(0, space instanceof Earth ? 2 : space.dimensions())
                .mapToObj(disk::center)
                .toList();
    }

    public void run(Random random) {
        assertThat(truth.meetingPairs()).isGreaterThan(10);
        assertThat(counts(ask("CALL spanner.critical() YIELD node, cutOff RETURN node.id AS id, cutOff AS count")))
                .isEqualTo(truth.cutOffs());
        for (int round = 0; round < 4; round++) {
            Disk from = disks.get(random.nextInt(disks.size()));
            List<Disk> island =
                    truth.hopsFrom(List.of(from)).keySet().stream().sorted().toList();
            Disk to = round == 0 ? disks.get(random.nextInt(disks.size())) : island.get(random.nextInt(island.size()));
            checkFloods(from, round);
            checkNear(from, round % 2 * to.radius());
            checkRoutes(round % 2 == 0 ? from : beside(from), round < 2 ? to : beside(to));
        }
    }

    /** A location half a unit from a centre, with the id -1. */
    private Disk beside(Disk disk) {
        double[] center = center(space, disk).stream().mapToDouble(at -> at).toArray();
        center[1] += 0.5;
        return space.disk(-1, -1, center, 0);
    }

    private List<Map<String, Object>> ask(String cypher, Object... parameters) {
        Map<String, Object> named = new HashMap<>();
        for (int i = 0; i < parameters.length; i += 2) {
            named.put((String) parameters[i], parameters[i + 1]);
        }
        return asker.apply(cypher, named);
    }

    private List<Map<String, Object>> askAbout(Disk disk, String call, Object... parameters) {
        List<Object> all = new ArrayList<>(List.of(parameters));
        all.addAll(List.of("id", disk.id()));
        return ask("MATCH (d:Disk {id: $id}) CALL spanner." + call, all.toArray());
    }

    private Disk diskOf(Map<String, Object> row) {
        return byId.get((Long) row.get("id"));
    }

    private Map<Disk, Integer> counts(List<Map<String, Object>> rows) {
        return rows.stream().collect(Collectors.toMap(this::diskOf, row -> ((Long) row.get("count")).intValue()));
    }

    private void checkFloods(Disk from, int most) {
        Set<Disk> component = whole.hopsFrom(List.of(from)).keySet();
        assertThat(askAbout(from, "members(d) YIELD node RETURN node.id AS id"))
                .map(this::diskOf)
                .containsExactlyInAnyOrderElementsOf(
                        disks.stream().filter(component::contains).toList());

        Map<Disk, Integer> hops = new HashMap<>(truth.hopsFrom(List.of(from)));
        hops.values().removeIf(count -> count == 0 || count > most);
        String reach = "reach(d, $most) YIELD node, hops RETURN node.id AS id, hops AS count";
        assertThat(counts(askAbout(from, reach, "most", most))).isEqualTo(hops);
    }

    private void checkNear(Disk disk, double within) {
        String columns = " YIELD node, distance RETURN node.id AS id, distance";
        assertNearestFirst(
                askAbout(disk, "neighbors(d)" + columns),
                disk,
                other -> other.id() != disk.id() && space.meets(disk, other));
        Disk point = beside(disk);
        String at = "CALL spanner.at(" + location(space, "$at") + ", $within)" + columns;
        assertNearestFirst(
                ask(at, "at", center(space, point), "within", within),
                point,
                other -> space.comesWithin(other, point, within));
    }

    private void assertNearestFirst(List<Map<String, Object>> rows, Disk from, Predicate<Disk> wanted) {
        assertThat(rows)
                .containsExactlyInAnyOrderElementsOf(disks.stream()
                        .filter(wanted)
                        .map(disk -> Map.<String, Object>of("id", disk.id(), "distance", space.distance(from, disk)))
                        .toList())
                .isSortedAccordingTo(Comparator.comparingDouble(row -> (Double) row.get("distance")));
    }

    private List<Disk> disksAt(Disk end) {
        return end.id() >= 0
                ? List.of(end)
                : disks.stream().filter(disk -> space.comesWithin(disk, end, 0)).toList();
    }

    private void checkRoutes(Disk source, Disk target) {
        Map<Disk, Integer> hops = truth.hopsFrom(disksAt(source));
        List<Disk> ends = disksAt(target).stream().filter(hops::containsKey).toList();
        List<Map<String, Object>> fewest = route(source, target, "hops");
        List<Map<String, Object>> shortest = route(source, target, "distance");
        assertThat(fewest).hasSameSizeAs(shortest).hasSize(ends.isEmpty() ? 0 : 1);
        if (ends.isEmpty()) {
            return;
        }
        double least = Double.POSITIVE_INFINITY;
        for (Disk start : disksAt(source)) {
            ToDoubleFunction<Disk> way = truth.distancesFrom(start);
            for (Disk end : ends) {
                least = Math.min(
                        least, space.distance(source, start) + way.applyAsDouble(end) + space.distance(end, target));
            }
        }
        assertThat((Double) shortest.get(0).get("distance")).isCloseTo(least, within(1e-9 * least));
        assertThat((Long) fewest.get(0).get("hops"))
                .isEqualTo(ends.stream().mapToLong(hops::get).min().orElseThrow());
    }

    /** Checks that each row is a walk from the source to the target, with the hops and the length that it states. */
    private List<Map<String, Object>> route(Disk source, Disk target, String by) {
        String cypher = """
                OPTIONAL MATCH (a:Disk {id: $a}) OPTIONAL MATCH (b:Disk {id: $b})
                CALL spanner.route(coalesce(a, %s), coalesce(b, %s), {by: $by}) YIELD nodes, hops, distance
                RETURN [d IN nodes | d.id] AS ids, hops, distance""".formatted(location(space, "$from"), location(space, "$to"));
        List<Map<String, Object>> rows = asker.apply(
                cypher,
                Map.of(
                        "a",
                        source.id(),
                        "b",
                        target.id(),
                        "from",
                        center(space, source),
                        "to",
                        center(space, target),
                        "by",
                        by));
        for (Map<String, Object> row : rows) {
            List<Disk> path = ((List<?>) row.get("ids"))
                    .stream().map(id -> byId.get((Long) id)).toList();
            Disk last = path.get(path.size() - 1);
            assertThat(path).hasSize(((Long) row.get("hops")).intValue() + 1).isSubsetOf(disks);
            assertThat(disksAt(source)).contains(path.get(0));
            assertThat(disksAt(target)).contains(last);
            double length = space.distance(source, path.get(0)) + space.distance(last, target);
            for (int i = 1; i < path.size(); i++) {
                assertThat(space.meets(path.get(i - 1), path.get(i))).isTrue();
                length += space.distance(path.get(i - 1), path.get(i));
            }
            assertThat((Double) row.get("distance")).isCloseTo(length, within(1e-9 * length));
        }
        return rows;
    }
}
