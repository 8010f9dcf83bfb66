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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.RouteEnd;

/**
 * Calls the procedures that search all meeting pairs, and compares their rows with JGraphT's answers on the full graph.
 * Each node must have its disk's id in the property {@code id}.
 */
public final class CallChecks {
    /** Runs a Cypher statement with parameters, and returns its rows. */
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

    /**
     * Returns a statement that creates or moves the disks in its parameter {@code rows}; see {@link #rows}. It gives
     * the label {@code Relay} to {@link OptionChecks#RELAYS}.
     */
    public static String write(Space space) {
        return "UNWIND $rows AS row MERGE (d:Disk {id: row.id}) SET d.radius = row.radius,"
                + " d.slot = row.slot, d.time = row.time, d.center = "
                + location(space, "row.center") + " WITH d WHERE d.id % 4 <> 1 SET d:Relay";
    }

    public static Map<String, Object> rows(RandomDisks.Field field, List<Disk> disks) {
        return Map.of(
                "rows",
                disks.stream()
                        .map(disk -> Map.of(
                                "id",
                                disk.id(),
                                "radius",
                                disk.radius(),
                                "center",
                                center(field.space(), disk),
                                "slot",
                                field.partitions() == 0 ? 0 : field.partitionOf(disk),
                                "time",
                                field.times() == 0 ? 0 : field.timeOf(disk)))
                        .toList());
    }

    static String location(Space space, String list) {
        return space instanceof Earth ? "point({longitude: %1$s[0], latitude: %1$s[1]})".formatted(list) : list;
    }

    static List<Double> center(Space space, Disk disk) {
        return IntStream.range(0, space instanceof Earth ? 2 : space.dimensions())
                .mapToObj(disk::center)
                .toList();
    }

    public void run(Random random) {
        assertThat(truth.meetingPairs()).isGreaterThan(10);
        assertThat(counts(ask("CALL spanner.critical() YIELD node, cutOff RETURN node.id AS id, cutOff AS count")))
                .isEqualTo(truth.cutOffs());
        checkComponents();
        OptionChecks options = new OptionChecks(space, disks, new CypherAnswers(asker, space, byId), random);
        options.ofWholeLayer();
        int half = random.nextInt(2);
        for (int round = 0; round < 4; round++) {
            Disk from = disks.get(random.nextInt(disks.size()));
            List<Disk> island =
                    truth.hopsFrom(List.of(from)).keySet().stream().sorted().toList();
            Disk to = round == 0 ? disks.get(random.nextInt(disks.size())) : island.get(random.nextInt(island.size()));
            checkMembers(from);
            checkNear(from, round == 2 ? Double.POSITIVE_INFINITY : round % 2 * to.radius());
            RouteEnd source = round % 2 == 0
                    ? RouteEnd.of(from)
                    : RouteEnd.at(space, beside(from).center());
            RouteEnd target = round < 2
                    ? RouteEnd.anyOf(List.of(to, disks.get(round)).subList(0, round + 1))
                    : RouteEnd.at(space, beside(to).center());
            if (round % 2 == half) {
                options.between(source, target);
            }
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

    private void checkComponents() {
        List<Map<String, Object>> rows = ask("CALL spanner.components() YIELD size, node RETURN size, node.id AS id");
        assertThat(rows).hasSameSizeAs(whole.components());
        for (Set<Disk> component : whole.components()) {
            assertThat(rows)
                    .filteredOn(row -> component.contains(diskOf(row)) && disks.contains(diskOf(row)))
                    .map(row -> row.get("size"))
                    .isEqualTo(
                            disks.stream().anyMatch(component::contains)
                                    ? List.of((long) component.size())
                                    : List.of());
        }
        assertThat(rows)
                .filteredOn(row -> row.get("id") != null)
                .map(this::diskOf)
                .isSubsetOf(disks);
    }

    private void checkMembers(Disk from) {
        Set<Disk> component = whole.hopsFrom(List.of(from)).keySet();
        assertThat(askAbout(from, "members(d) YIELD node RETURN node.id AS id"))
                .map(this::diskOf)
                .containsExactlyInAnyOrderElementsOf(
                        disks.stream().filter(component::contains).toList());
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
}
