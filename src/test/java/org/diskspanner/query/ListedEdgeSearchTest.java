package org.diskspanner.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.testing.BruteForce;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("quick")
class ListedEdgeSearchTest {
    @ParameterizedTest
    @EnumSource
    void aRouteThroughStopsHasNoLoopAndIsNoLongerThanItsLegs(Layout layout) {
        Space space = new Balls(2);
        List<Disk> disks = new RandomDisks(new RandomDisks.Field(space, layout, 0, 16, 0, 3), 1, 120).disks();
        KdTree tree = new KdTree(space, disks);
        BruteForce truth = new BruteForce(space, disks);
        Random random = new Random(2);
        for (int round = 0; round < 40; round++) {
            List<Disk> stops =
                    random.ints(4, 0, disks.size()).mapToObj(disks::get).toList();
            double legs = 0;
            for (int i = 1; i < stops.size(); i++) {
                legs += truth.distancesFrom(stops.get(i - 1)).applyAsDouble(stops.get(i));
            }
            Optional<Route> route = ListedEdgeSearch.through(space, tree::forEachMeeting, stops, Progress.NONE);
            assertThat(route.isPresent()).isEqualTo(Double.isFinite(legs));
            if (route.isPresent()) {
                List<Disk> path = route.get().disks();
                assertThat(path)
                        .doesNotHaveDuplicates()
                        .startsWith(stops.get(0))
                        .endsWith(stops.get(3));
                double length = 0;
                for (int i = 1; i < path.size(); i++) {
                    assertThat(space.meets(path.get(i - 1), path.get(i))).isTrue();
                    length += space.distance(path.get(i - 1), path.get(i));
                }
                assertThat(route.get().distance())
                        .isCloseTo(length, within(1e-9))
                        .isLessThan(legs + 1e-9);
            }
        }
    }
}
