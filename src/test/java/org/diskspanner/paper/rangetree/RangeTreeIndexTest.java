package org.diskspanner.paper.rangetree;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.paper.fallback.FallbackIndex.BranchView;
import org.diskspanner.paper.fallback.Thresholds;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphLayout;

/** The range trees alone, with no box search to cover for them. */
@Tag("cpu-bound")
class RangeTreeIndexTest {
    private static final Space SPACE = new Cubes(3);

    private final Random random = new Random(9);

    @Test
    void knowsTheHeapOfItsTreesAndViews() {
        FallbackContext context = new FallbackContext(Thresholds.DEFAULT);
        List<Disk> cubes =
                IntStream.range(0, 300).mapToObj(id -> cube(id, 0, 0.3)).toList();
        List<Disk> hidden = new ArrayList<>();
        BranchView view = new RangeTreeIndex(context, SPACE, cubes::forEach, cubes.get(0)).viewOf(hidden::forEach);

        for (int i = 0; i < 100; i++) {
            Disk found = view.candidate(cube(-1, -2, -1.7));
            if (found != null) {
                hidden.add(found);
                view.setHidden(found, true);
            }
        }

        assertThat(hidden).hasSizeGreaterThan(20);
        assertThat(context.heapBytes())
                .isEqualTo(GraphLayout.parseInstance(view).getClassSizes().count(RangeTreeNode.class));
    }

    private Disk cube(int id, double from, double to) {
        return SPACE.disk(id, 0, random.doubles(3, from, to).toArray(), 1);
    }
}
