package org.diskspanner.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("quick")
class ComponentIdsTest {
    private static long idOfRange(long from, long to) {
        return LongStream.range(from, to).reduce(ComponentIds.NONE, ComponentIds::ofUnion);
    }

    /** Ids that users have stored must stay valid in later releases. */
    @Test
    void theHashNeverChanges() {
        assertThat(ComponentIds.hash(0)).isEqualTo(0xE220A8397B1DCDAFL);
        for (long node : new long[] {1, 12_345, 1L << 40, Long.MAX_VALUE}) {
            assertThat(ComponentIds.hash(node)).isEqualTo(new SplittableRandom(node).nextLong());
        }
    }

    @Test
    void theIdIsTheMemberOfLeastHashInAnyOrder() {
        long id = idOfRange(0, 1000);
        assertThat(LongStream.range(0, 1000).map(ComponentIds::hash).min()).hasValue(ComponentIds.hash(id));
        assertThat(ComponentIds.ofUnion(idOfRange(400, 1000), idOfRange(0, 400)))
                .isEqualTo(id);
        assertThat(ComponentIds.ofUnion(id, ComponentIds.NONE)).isEqualTo(id);
        assertThat(idOfRange(0, 0)).isEqualTo(ComponentIds.NONE);
    }

    /** Each step drops the id or brings a new one with probability 1/200 each, so about 50 changes are expected. */
    @Test
    void aSlidingWindowSeldomChangesItsId() {
        assertThat(LongStream.range(0, 5000)
                        .map(oldest -> idOfRange(oldest, oldest + 200))
                        .distinct()
                        .count())
                .isBetween(25L, 100L);
    }
}
