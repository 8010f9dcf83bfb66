package org.diskspanner.layer.index;

import java.util.List;
import java.util.Map;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Components under single changes, for which the searches around a disk take one neighbour for many. */
@Tag("cpu-bound")
class TimeWindowComponentsTest {
    @ParameterizedTest
    @EnumSource(names = {"CLUSTERS", "LATTICE", "COINCIDENT"})
    void committedAndOwnComponentsAgreeWithBruteForce(Layout layout) {
        for (int side : new int[] {1, 12}) {
            Field field = new Field(LayerFixture.PLANE, layout, 0, side, 1, 3).inTimes(300, 3 + side);
            for (String sync : List.of("commit", "manual")) {
                RandomDisks random = new RandomDisks(field, side, 150);
                LayerConfig config = LayerConfig.of(Map.of("time", "t", "timeWindow", field.window(), "sync", sync));
                LayerFixture layer = new LayerFixture(config, random.disks());
                for (int round = 0; round < 30; round++) {
                    layer.commit(random.step(3));
                    layer.assertCommitted(random.disks());
                }
                Overlay overlay = layer.overlay();
                for (int round = 0; round < 30; round++) {
                    overlay.apply(LayerFixture.changes(random.step(3)));
                    overlay.updateComponents(Progress.NONE);
                    LayerFixture.assertComponents(overlay, random.disks());
                }
            }
        }
    }
}
