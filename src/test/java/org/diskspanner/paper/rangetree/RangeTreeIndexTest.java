package org.diskspanner.paper.rangetree;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.paper.fallback.FallbackIndex.BranchView;
import org.diskspanner.paper.fallback.Thresholds;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

/** The range trees alone, with no box search to cover for them. */
@Tag("cpu-bound")
class RangeTreeIndexTest {
    private static final Space SPACE = new Cubes(3);

    private final Random random = new Random(9);

    @Test
    @Tag("heap")
    void knowsTheHeapOfItsTreesAndViews() {
        FallbackContext context = new FallbackContext(Thresholds.DEFAULT);
        List<Disk> cubes =
                IntStream.range(0, 300).mapToObj(id -> cube(id, 0, 0.3)).toList();
        List<Disk> hidden = new ArrayList<>();
        BranchView view = new RangeTreeIndex(context, SPACE, cubes::forEach, cubes.get(0)).viewOf(hidden::forEach);

        long ofEmptyView = context.heapBytes();
        for (int i = 0; i < 100; i++) {
            Disk found = view.candidate(cube(-1, -2, -1.7));
            if (found != null) {
                hidden.add(found);
                view.setHidden(found, true);
            }
        }

        assertThat(hidden).hasSizeGreaterThan(20);
        assertThat(context.heapBytes() - ofEmptyView)
                .isEqualTo(GraphLayout.parseInstance(view).getClassSizes().count(RangeTreeNode.class));
    }

    /** Queries come from two sides, and touch the cubes, which lie on a lattice, exactly. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6})
    void aViewFindsACubeExactlyIfAScanDoes(int dimensions) {
        Space space = new Cubes(dimensions);
        List<Disk> cubes = new ArrayList<>();
        List<Disk> hidden = new ArrayList<>();
        FallbackContext context = new FallbackContext(Thresholds.DEFAULT);
        RangeTreeIndex index = new RangeTreeIndex(context, space, cubes::forEach, onLattice(space, 0, 0));
        BranchView view = index.viewOf(hidden::forEach);
        int hits = 0;

        for (int id = 0; id < 1500; id++) {
            cubes.add(onLattice(space, id, 0));
            index.insert(cubes.get(cubes.size() - 1));
            if (id % 3 == 2) {
                Disk gone = cubes.remove(random.nextInt(cubes.size()));
                index.remove(gone);
                if (hidden.remove(gone)) {
                    view.setHidden(gone, false);
                }
            }
            Disk query = onLattice(space, -1, id % 4 == 0 ? 2.125 : -2.125);
            Disk found = view.candidate(query);
            Set<Disk> skipped = Set.copyOf(hidden);
            List<Disk> meeting = cubes.stream()
                    .filter(cube -> space.meets(cube, query) && !skipped.contains(cube))
                    .toList();
            assertThat(found == null ? meeting.isEmpty() : meeting.contains(found))
                    .isTrue();
            if (found != null) {
                hits++;
                hidden.add(found);
                view.setHidden(found, true);
            }
        }

        assertThat(hits).isBetween(100, 1400);
        cubes.forEach(index::remove);
        view.release();
        assertThat(context.heapBytes()).isZero();
    }

    @Test
    void updatesOfTheRootCostAViewNothing() {
        FallbackContext context = new FallbackContext(Thresholds.DEFAULT);
        List<Disk> cubes =
                IntStream.range(0, 4000).mapToObj(id -> cube(id, 0, 0.3)).toList();
        RangeTreeIndex index = new RangeTreeIndex(context, SPACE, cubes::forEach, cubes.get(0));
        List<BranchView> views = Stream.generate(() -> index.viewOf(cubes.subList(0, 2000)::forEach))
                .limit(2)
                .toList();
        Disk query = cube(-1, -1.8, -1.79);
        views.forEach(view -> view.candidate(query));
        long before = stepsOf(context, views.get(1), query);

        for (Disk cube : cubes.subList(2000, 4000)) {
            index.remove(cube);
            index.insert(cube);
        }
        views.get(0).candidate(query); // builds what the root itself has put off

        assertThat(stepsOf(context, views.get(1), query)).isLessThan(2 * before);
    }

    private static long stepsOf(FallbackContext context, BranchView view, Disk query) {
        long before = context.steps().total();
        assertThat(view.candidate(query)).isNotNull();
        return context.steps().total() - before;
    }

    /** A unit cube on multiples of 1/32, whose centre is less than a quarter beyond this coordinate on each axis. */
    private Disk onLattice(Space space, int id, double from) {
        double[] center = random.ints(space.dimensions(), 0, 8)
                .mapToDouble(i -> from + i / 32.0)
                .toArray();
        if (from != 0) { // a query varies on two axes at most
            Arrays.fill(center, Math.min(2, center.length), center.length, Math.signum(from) * 1.95);
        }
        return space.disk(id, 0, center, 1);
    }

    private Disk cube(int id, double from, double to) {
        return SPACE.disk(id, 0, random.doubles(3, from, to).toArray(), 1);
    }
}
