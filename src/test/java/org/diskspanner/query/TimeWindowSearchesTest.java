package org.diskspanner.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.TimeWindow;
import org.diskspanner.testing.History;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The searches on reports in time: against brute force on trees that are split by time, and by their counted steps. */
@Tag("cpu-bound")
class TimeWindowSearchesTest {
    static Stream<Field> fields() {
        return Stream.of(Layout.UNIFORM, Layout.LATTICE, Layout.COINCIDENT)
                .flatMap(layout -> Stream.of(
                        new Field(new Balls(2), layout, 0, 6, 1, 1).inTimes(400, 15),
                        new Field(new Balls(3, Meet.MUTUAL), layout, 0, 5, 1, 5).inTimes(40, 1),
                        new Field(new Cubes(2), layout, 0, 8, 0, 4).inTimes(8, 0),
                        new Field(new Earth(), layout, 86, 8, 0, 300_000)
                                .inTimes(30, 3)
                                .inPartitions(2)));
    }

    @ParameterizedTest
    @MethodSource("fields")
    void everySearchAgreesWithTheExplicitGraph(Field field) {
        long seed = Long.getLong("seed", 1);
        List<Disk> disks = new RandomDisks(field, seed, 200).disks();
        DiskSnapshot snapshot =
                KdTree.numbering(field.space(), disks.toArray(Disk[]::new)).snapshot();
        new SearchChecks(snapshot, disks, disk -> disk.id() % 7 != 0).run(new Random(seed), 8);
    }

    /** The reports of one spot follow each other at exactly the window, so the route must take every one. */
    @ParameterizedTest
    @EnumSource
    void aRouteLeavesTheWindowOfItsEndsInEitherDirectionOfTime(Route.By by) {
        List<Disk> chain = IntStream.range(0, 100)
                .mapToObj(i -> History.SPACE
                        .disk(i, i, new double[] {0, 0}, 1)
                        .atTime(History.WINDOW.at(i * (long) History.PER_WINDOW)))
                .toList();
        Searches searches = new Searches(DiskSnapshot.of(History.SPACE, chain), disk -> true, Progress.NONE);
        for (int first : new int[] {0, 99}) {
            assertThat(searches.route(RouteEnd.of(chain.get(first)), RouteEnd.of(chain.get(99 - first)), by)
                            .map(Route::hops))
                    .contains(99);
            assertThat(searches.members(chain.get(first), 100)).hasSize(100);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aQuestionAboutOneMomentCostsTheSameWithTenTimesTheHistory(History history) {
        List<Disk> all = history.reports(40);
        List<Disk> recent = all.subList(36 * History.PER_WINDOW, all.size());
        List<Disk> asked = recent.subList(2 * History.PER_WINDOW, 2 * History.PER_WINDOW + 100);
        List<Consumer<Searches>> questions = List.of(
                searches -> asked.forEach(searches::neighbors),
                searches -> asked.forEach(
                        disk -> searches.at(disk.center(), 0, disk.scope()).toList()),
                searches -> asked.forEach(disk -> searches.at(disk.center(), Double.POSITIVE_INFINITY, disk.scope())
                        .findFirst()
                        .orElseThrow()));
        for (Consumer<Searches> question : questions) {
            assertThat(steps(all, question) / steps(recent, question)).isLessThan(1.5);
        }
    }

    @Test
    void aLocationAtAnyTimeCostsWhatItWouldWithoutTimes() {
        List<Disk> reports = History.SPARSE.reports(20);
        Consumer<Searches> nearest = searches -> reports.subList(0, 100)
                .forEach(disk -> searches.at(disk.center(), Double.POSITIVE_INFINITY)
                        .findFirst()
                        .orElseThrow());
        assertThat(steps(reports, nearest) / steps(withWindow(reports, null), nearest))
                .isLessThan(1.2);
    }

    /** Each level of a search ends within boxes, at the end of a time window, and all those boxes are in range. */
    @ParameterizedTest
    @EnumSource(names = {"DENSE", "PARKED_UNEQUAL"})
    void aCrowdedWindowCostsEachDiskLittleMoreThanNoWindow(History history) {
        List<Disk> reports = history.reports(20);
        Consumer<Searches> critical = Searches::critical;
        assertThat(steps(withWindow(reports, TimeWindow.of(5500)), critical)
                        / steps(withWindow(reports, null), critical))
                .isLessThan(1.5);
    }

    private static List<Disk> withWindow(List<Disk> reports, TimeWindow window) {
        return reports.stream()
                .map(disk -> disk.atTime(window == null ? null : window.at(disk.id())))
                .toList();
    }

    private static double steps(List<Disk> disks, Consumer<Searches> queries) {
        return (double) SearchesTest.steps(History.SPACE, disks, queries);
    }
}
