package org.diskspanner.neo4j.budget;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.work.Progress;

/**
 * The one owner of the layers' share of the heap, {@code server.spanner.heap_fraction}, for all databases. Whatever
 * adds to the layers' memory first opens a {@link Reservation}. A reservation grows only if these rules still hold for
 * all layers and all open reservations together:
 *
 * <ol>
 *   <li>What it takes to load the nodes fits the share. Commits, {@code create} and starts all count a node alike, so
 *       what was admitted loads again.
 *   <li>What the layers hold, with their spanners, fits the share. Caches are freed before anything is refused.
 *   <li>That and the writes of the commits under way fit a larger part of the heap.
 * </ol>
 *
 * The rest of the heap is for Neo4j, and for the scratch space of builds. The layers report what they hold whenever a
 * rule is checked, so there is no count that a fault could leave wrong. Any thread may call any method.
 */
public final class HeapBudget {
    /** What Neo4j holds, until the commit ends, for a relationship that is created or deleted, or for a node. */
    static final long BYTES_PER_WRITE = 1500;

    /**
     * The fraction of the heap that the layers and users' commits may take together. If the layers' share plus half of
     * the remaining heap is more, that applies instead.
     */
    private static final double WITH_COMMITS = 0.85;

    /** A start loads up to this multiple of the share, which covers the change from references of 4 bytes to 8. */
    private static final double RELOAD_MARGIN = 1.5;

    /** Makes checking a rule and growing a reservation one atomic step. Its holder waits for no other lock for long. */
    static final Object LOCK = new Object();

    private static final Set<HeapHolder> HOLDERS = ConcurrentHashMap.newKeySet();
    private static final Set<Reservation> OPEN = ConcurrentHashMap.newKeySet();

    private HeapBudget() {}

    public static void register(HeapHolder holder) {
        HOLDERS.add(holder);
    }

    public static void unregister(HeapHolder holder) {
        HOLDERS.remove(holder);
    }

    /** An empty reservation that is refused at once if it cannot grow, for work that holds locks. */
    public static Reservation open(Database database, LayerConfig config) {
        return open(new Reservation(database.heapFraction(), config, null));
    }

    /**
     * An empty reservation for long work, such as a build. If only other long work is in the way of its first bytes, it
     * waits for that to end. Long work that has bytes never waits, so the waits form no cycle.
     */
    public static Reservation openForLongWork(Database database, LayerConfig config, Progress progress) {
        return open(new Reservation(database.heapFraction(), config, progress));
    }

    private static Reservation open(Reservation reservation) {
        OPEN.add(reservation);
        return reservation;
    }

    static void close(Reservation reservation) {
        OPEN.remove(reservation);
    }

    /** The bytes that the first rule still allows for new nodes. */
    static long leftToAdmit(double fraction) {
        return partOfHeap(fraction) - loadBytes() - sum(HOLDERS, HeapHolder::unreadBytes);
    }

    /**
     * The bytes that the first rule still allows for loading nodes that were admitted earlier. They may exceed the share,
     * because a JVM with larger references or another release counts the same nodes as more.
     */
    static long leftToReload(double fraction) {
        return partOfHeap(Math.min(RELOAD_MARGIN * fraction, withCommits(fraction))) - loadBytes();
    }

    private static long loadBytes() {
        return sum(HOLDERS, HeapHolder::loadBytes) + sum(OPEN, Reservation::loadBytes);
    }

    private static double withCommits(double fraction) {
        return Math.max(WITH_COMMITS, (1 + fraction) / 2);
    }

    /** The bytes that the second rule still allows. It is negative if the layers hold more than their share. */
    static long leftToHold(double fraction) {
        return partOfHeap(fraction) - sum(HOLDERS, HeapHolder::promisedBytes) - sum(OPEN, Reservation::heldBytes);
    }

    /** The bytes that the third rule still allows. */
    static long leftToWrite(double fraction) {
        return leftToHold(withCommits(fraction)) - sum(OPEN, Reservation::writeBytes);
    }

    /** The part of the second rule's bytes that long work has reserved. */
    static long heldByLongWork() {
        return sum(OPEN, reservation -> reservation.isForLongWork() ? reservation.heldBytes() : 0);
    }

    static void freeCaches() {
        HOLDERS.forEach(HeapHolder::freeCaches);
    }

    static long partOfHeap(double fraction) {
        return (long) (fraction * Runtime.getRuntime().maxMemory());
    }

    private static <T> long sum(Set<T> all, ToLongFunction<T> amount) {
        long sum = 0;
        for (T each : all) {
            sum += amount.applyAsLong(each);
        }
        return sum;
    }
}
