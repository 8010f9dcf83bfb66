package org.diskspanner.work;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.time.LocalDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The bytes that objects, arrays and hash tables take on this JVM's heap, after Lucene's {@code RamUsageEstimator}. They
 * depend on how the JVM was started: a reference takes 4 bytes, but 8 with ZGC or with a heap of 32 GB or more.
 * <p>Except for {@link #value}, sizes are shallow: they include references, but not the objects that those refer to.
 */
public final class HeapSizes {
    /** The bytes of one reference in a field or an array. */
    public static final int REFERENCE = isOn("UseCompressedOops") ? 4 : 8;

    private static final int OBJECT_HEADER =
            isOn("UseCompactObjectHeaders") ? 8 : isOn("UseCompressedClassPointers") ? 12 : 16;

    /** An array has its length after the object header. */
    private static final int ARRAY_HEADER = OBJECT_HEADER + Integer.BYTES;

    /** The size of every object is a multiple of this. */
    private static final int ALIGNMENT = Integer.parseInt(vmOption("ObjectAlignmentInBytes", "8"));

    /** The hash tables of the JDK and of HPPC double their capacity when they are this full. */
    private static final double LOAD_FACTOR = 0.75;

    private static final Map<Class<?>, Integer> PRIMITIVES = Map.of(
            boolean.class, 1,
            byte.class, Byte.BYTES,
            char.class, Character.BYTES,
            short.class, Short.BYTES,
            int.class, Integer.BYTES,
            float.class, Float.BYTES,
            long.class, Long.BYTES,
            double.class, Double.BYTES);

    private static final ClassValue<Long> INSTANCES = new ClassValue<>() {
        @Override
        protected Long computeValue(Class<?> type) {
            long bytes = OBJECT_HEADER;
            for (Class<?> each = type; each != null; each = each.getSuperclass()) {
                for (Field field : each.getDeclaredFields()) {
                    if (!Modifier.isStatic(field.getModifiers())) {
                        bytes += PRIMITIVES.getOrDefault(field.getType(), REFERENCE);
                    }
                }
            }
            return aligned(bytes);
        }
    };

    /** One entry of a {@code HashMap} or {@code HashSet}: a hash, a key, a value and the next entry. */
    public static final long HASH_ENTRY = object(3, Integer.BYTES);

    /** One entry of a {@code LinkedHashMap} or {@code LinkedHashSet}, which has two more links. */
    public static final long LINKED_HASH_ENTRY = object(5, Integer.BYTES);

    /** One entry of a {@code TreeMap} or {@code TreeSet}: a key, a value, three links and a colour. */
    public static final long TREE_ENTRY = object(5, 1);

    private HeapSizes() {}

    /** One object of a class, from the fields that it declares and inherits. In a hot path, keep it in a constant. */
    public static long instance(Class<?> type) {
        return INSTANCES.get(type);
    }

    /** One object with so many references and so many bytes of primitive fields, such as a lambda. */
    public static long object(int references, int primitiveBytes) {
        return aligned(OBJECT_HEADER + (long) references * REFERENCE + primitiveBytes);
    }

    /**
     * One array. An empty one counts as nothing, since it can be shared.
     *
     * @param elementBytes such as {@link Integer#BYTES} or {@link #REFERENCE}
     */
    public static long array(long length, int elementBytes) {
        return length == 0 ? 0 : aligned(ARRAY_HEADER + length * elementBytes);
    }

    /** So many arrays of varying lengths, with so many elements in all. Each is assumed to have the mean padding. */
    public static long arrays(long count, long elements, int elementBytes) {
        long headerAndPadding = aligned(ARRAY_HEADER, elementBytes) + Math.max(0, ALIGNMENT - elementBytes) / 2;
        return count * headerAndPadding + elements * elementBytes;
    }

    /** The capacity of a hash table of the JDK or of HPPC that has grown to hold so many entries. */
    public static long tableCapacity(long entries) {
        return 2 * Long.highestOneBit(Math.max(4, (long) Math.ceil(entries / LOAD_FACTOR) - 1));
    }

    /**
     * The arrays of an HPPC hash table. Such a table never shrinks, so take its capacity from {@code keys.length}, and
     * from {@link #tableCapacity} only for a table that does not exist yet.
     *
     * @param valueBytes 0 for a set
     */
    public static long openTable(long capacity, int keyBytes, int valueBytes) {
        return array(capacity, keyBytes) + (valueBytes == 0 ? 0 : array(capacity, valueBytes));
    }

    /** A {@code HashMap} that has grown to so many entries, with its table and its entries. */
    public static long hashMap(long entries) {
        return instance(HashMap.class) + chainedTable(entries) + entries * HASH_ENTRY;
    }

    /** A {@code LinkedHashMap} that has grown to so many entries, with its table and its entries. */
    public static long linkedHashMap(long entries) {
        return instance(LinkedHashMap.class) + chainedTable(entries) + entries * LINKED_HASH_ENTRY;
    }

    /** An {@code IdentityHashMap} that was made for two entries, and has grown to hold so many. It never shrinks. */
    public static long identityHashMap(long entries) {
        long cells = 2 * Long.highestOneBit(Math.max(4, 3 * entries - 1));
        return instance(IdentityHashMap.class) + array(cells, REFERENCE);
    }

    /** An immutable value with all that it holds: a string, a number, a temporal value, or a list or record of those. */
    public static long value(Object value) {
        long own = instance(value.getClass());
        if (value instanceof String text) {
            boolean isLatin1 = text.chars().allMatch(unit -> unit <= 0xFF);
            return own + array(text.length(), isLatin1 ? Byte.BYTES : Character.BYTES);
        }
        if (value instanceof List<?> list) {
            return own
                    + array(list.size(), REFERENCE)
                    + list.stream().mapToLong(HeapSizes::value).sum();
        }
        return own + partsOf(value).stream().mapToLong(HeapSizes::value).sum();
    }

    /** The objects that a temporal value or a record holds. Time zones are left out, since they are shared. */
    private static List<Object> partsOf(Object value) {
        if (value instanceof ZonedDateTime zoned) {
            return List.of(zoned.toLocalDateTime());
        }
        if (value instanceof LocalDateTime local) {
            return List.of(local.toLocalDate(), local.toLocalTime());
        }
        if (value instanceof OffsetTime time) {
            return List.of(time.toLocalTime());
        }
        return value instanceof Record composite ? componentsOf(composite) : List.of();
    }

    private static List<Object> componentsOf(Record composite) {
        List<Object> components = new ArrayList<>();
        for (RecordComponent component : composite.getClass().getRecordComponents()) {
            Method accessor = component.getAccessor();
            if (!component.getType().isPrimitive() && accessor.trySetAccessible()) {
                try {
                    components.add(accessor.invoke(composite));
                } catch (ReflectiveOperationException e) {
                    throw new IllegalStateException("Cannot read " + accessor, e);
                }
            }
        }
        return components;
    }

    /** The JDK makes the table at the first entry, with a capacity of 16. */
    private static long chainedTable(long entries) {
        return entries == 0 ? 0 : array(Math.max(16, tableCapacity(entries)), REFERENCE);
    }

    private static long aligned(long bytes) {
        return aligned(bytes, ALIGNMENT);
    }

    private static long aligned(long bytes, int powerOfTwo) {
        return (bytes + powerOfTwo - 1) & -powerOfTwo;
    }

    private static boolean isOn(String option) {
        return Boolean.parseBoolean(vmOption(option, "false"));
    }

    /** An option of HotSpot. A JVM that lacks it, such as an older one or another make, gives {@code otherwise}. */
    private static String vmOption(String name, String otherwise) {
        try {
            HotSpotDiagnosticMXBean hotSpot = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return hotSpot == null ? otherwise : hotSpot.getVMOption(name).getValue();
        } catch (IllegalArgumentException | LinkageError e) {
            return otherwise;
        }
    }
}
