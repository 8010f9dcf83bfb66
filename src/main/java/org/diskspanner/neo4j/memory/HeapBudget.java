package org.diskspanner.neo4j.memory;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.live.HeapLimit;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.work.BadInputException;

/**
 * The two rules that keep the layers of all databases within their share of the heap,
 * {@code server.spanner.heap_fraction}.
 *
 * <ol>
 *   <li>{@link #admitNodes}: the nodes with a layer's label, at {@value #BYTES_PER_NODE} bytes each, fit the share. A
 *       commit, a {@code create} and a start all apply this rule, so what was admitted loads again.
 *   <li>{@link #limit}: what the layers hold, with their spanners, fits the share.
 * </ol>
 *
 * The rest of the heap is for Neo4j, and for the scratch space of builds.
 */
public final class HeapBudget {
    /** The peak heap per node during a load, in the plane and on the Earth. The second rule limits larger disks. */
    private static final long BYTES_PER_NODE = 184;

    /**
     * The fraction of the heap that the layers and one user's commit may take together. If the layers' share plus half
     * of the remaining heap is more, that applies instead.
     */
    private static final double WITH_A_COMMIT = 0.85;

    private static final Set<OpenLayers> DATABASES = ConcurrentHashMap.newKeySet();

    private HeapBudget() {}

    static void register(OpenLayers database) {
        DATABASES.add(database);
    }

    static void unregister(OpenLayers database) {
        DATABASES.remove(database);
    }

    /**
     * Applies the first rule to the nodes that a transaction sees, and throws {@link BadInputException} if they break
     * it.
     *
     * @param counted how many of them an open layer holds already
     */
    public static void admitNodes(Database database, Tx tx, LayerConfig config, long counted) {
        long others = sum(OpenLayer::nodeCount) - counted;
        new HeapLimit(config, part(database.heapFraction()) - BYTES_PER_NODE * others).check(scanBytes(tx, config));
    }

    /** The estimated bytes of heap needed to load all nodes with a config's label. */
    public static long scanBytes(Tx tx, LayerConfig config) {
        return BYTES_PER_NODE * tx.countNodes(config.label());
    }

    /**
     * The limit of the second rule for an index and a spanner.
     *
     * @param held what they hold already, as part of an open layer
     */
    public static HeapLimit limit(Database database, LayerConfig config, long held) {
        double fraction = database.heapFraction();
        long others = sum(OpenLayer::heapBytes) - held;
        return new HeapLimit(
                config, part(fraction) - others, part(Math.max(WITH_A_COMMIT, (1 + fraction) / 2)) - others);
    }

    /** The limit for a spanner and its index, both of which belong to an open layer. */
    public static HeapLimit limit(Database database, LiveSpanner spanner) {
        return limit(database, spanner.config(), spanner.index().heapBytes() + spanner.heapBytes());
    }

    /** How many more bytes the layers may take. It is negative if they hold more than their share. */
    public static long spare(Database database) {
        return part(database.heapFraction()) - sum(OpenLayer::heapBytes);
    }

    /**
     * How many relationships all batches of one job may hold at a time: as many as fit in a third of the heap outside
     * the layers' share.
     */
    public static long relationshipsInFlight(Database database) {
        return part((1 - database.heapFraction()) / 3) / HeapLimit.BYTES_PER_WRITE;
    }

    private static long part(double fraction) {
        return (long) (fraction * Runtime.getRuntime().maxMemory());
    }

    private static long sum(ToLongFunction<OpenLayer> amount) {
        long sum = 0;
        for (OpenLayers layers : DATABASES) {
            for (OpenLayer layer : layers.listening()) {
                sum += amount.applyAsLong(layer);
            }
        }
        return sum;
    }
}
