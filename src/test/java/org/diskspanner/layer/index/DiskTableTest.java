package org.diskspanner.layer.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.diskspanner.geometry.Disk;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("quick")
class DiskTableTest {
    /** Ids that are multiples of a power of two, or few in a small table, make long runs that wrap around. */
    @ParameterizedTest
    @CsvSource({"1, 12", "1, 3000", "1048576, 200", "7540113804746346429, 50"})
    void agreesWithAMap(long stride, int ids) {
        DiskTable table = new DiskTable(0);
        Map<Long, Disk> truth = new HashMap<>();
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            long id = stride * random.nextInt(ids);
            if (truth.containsKey(id) && random.nextBoolean()) {
                table.remove(id);
                truth.remove(id);
            } else {
                truth.put(id, LayerFixture.PLANE.disk(id, 0, new double[] {i, 0}, 1));
                table.put(truth.get(id));
            }
            long asked = stride * random.nextInt(ids);
            assertThat(table.get(asked)).isSameAs(truth.get(asked));
            assertThat(table.size()).isEqualTo(truth.size());
        }
    }
}
