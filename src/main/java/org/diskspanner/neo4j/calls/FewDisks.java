package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongLongHashMap;
import java.util.List;
import java.util.function.Predicate;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.LayerView;
import org.jspecify.annotations.Nullable;

/** A snapshot does not know components. For a few disks they are looked up with it, while commits wait anyway. */
final class FewDisks {
    /** How many boxes and disks it may look at. */
    private static final int BUDGET = 8192;

    private FewDisks() {}

    /** The component of each wanted disk by its id, or null if that would hold up commits for long. */
    static @Nullable LongLongHashMap components(LayerView view, Predicate<Box> mayHold, Predicate<Disk> wanted) {
        int[] looks = {0};
        List<Disk> disks = view.snapshot()
                .select(
                        box -> ++looks[0] <= BUDGET && mayHold.test(box),
                        disk -> ++looks[0] <= BUDGET && wanted.test(disk));
        if (looks[0] > BUDGET) {
            return null;
        }
        LongLongHashMap components = new LongLongHashMap(disks.size());
        disks.forEach(disk -> components.put(disk.id(), view.componentId(disk)));
        return components;
    }
}
