package org.diskspanner.work;

import static org.assertj.core.api.Assertions.assertThat;

import com.carrotsearch.hppc.LongIntHashMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphStats;
import org.openjdk.jol.vm.VM;

/** Against the sizes that JOL reads from the JVM. */
@Tag("cpu-bound")
@Tag("heap")
class HeapSizesTest {
    private record Mixed(byte flag, long id, Object first, Object second, int count) {}

    @Test
    void objectsHaveTheirTrueSize() {
        for (Object object : List.of(new Object(), 1L, "text", new Mixed((byte) 1, 1, "", "", 1), new TreeMap<>())) {
            assertThat(HeapSizes.instance(object.getClass()))
                    .isEqualTo(VM.current().sizeOf(object));
        }
    }

    @Test
    void arraysHaveTheirTrueSize() {
        long ofInts = 0;
        long ofReferences = 0;
        for (int length = 1; length <= 16; length++) {
            assertThat(HeapSizes.array(length, Byte.BYTES))
                    .isEqualTo(VM.current().sizeOf(new byte[length]));
            assertThat(HeapSizes.array(length, Long.BYTES))
                    .isEqualTo(VM.current().sizeOf(new long[length]));
            ofInts += VM.current().sizeOf(new int[length]);
            ofReferences += VM.current().sizeOf(new Object[length]);
        }
        assertThat(HeapSizes.arrays(16, 16 * 17 / 2, Integer.BYTES)).isEqualTo(ofInts);
        assertThat(HeapSizes.arrays(16, 16 * 17 / 2, HeapSizes.REFERENCE)).isEqualTo(ofReferences);
    }

    @Test
    void hashTablesHaveTheirTrueSize() {
        Map<Object, Object> hashed = new HashMap<>();
        Map<Object, Object> linked = new LinkedHashMap<>();
        LongIntHashMap open = new LongIntHashMap();
        for (int entries = 1; entries <= 100; entries++) {
            Integer key = entries;
            hashed.put(key, key);
            linked.put(key, key);
            open.put(entries, entries);
            long keys = entries * HeapSizes.instance(Integer.class);
            assertThat(HeapSizes.hashMap(entries) + keys)
                    .isEqualTo(GraphStats.parseInstance(hashed).totalSize());
            assertThat(HeapSizes.linkedHashMap(entries) + keys)
                    .isEqualTo(GraphStats.parseInstance(linked).totalSize());
            assertThat(HeapSizes.tableCapacity(entries)).isEqualTo(open.keys.length - 1);
        }
        assertThat(HeapSizes.openTable(open.keys.length, Long.BYTES, Integer.BYTES))
                .isEqualTo(GraphStats.parseInstance(open.keys, open.values).totalSize());
    }
}
