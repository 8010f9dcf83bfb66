package org.diskspanner.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.query.ComponentIds;

/** Checks the rule for component ids. {@link BruteForce#assertComponents} checks which disks share one. */
public final class IdRule {
    private IdRule() {}

    /** Each id is that of the node with the least hash among the disks that have this id. */
    public static void assertHolds(Collection<Disk> disks, ToLongFunction<Disk> idOf) {
        Map<Long, Long> byRule = new HashMap<>();
        disks.forEach(disk -> byRule.merge(idOf.applyAsLong(disk), disk.id(), ComponentIds::ofUnion));
        assertThat(byRule.entrySet())
                .as("ids, each with what the rule gives")
                .allMatch(id -> id.getKey().equals(id.getValue()));
    }
}
