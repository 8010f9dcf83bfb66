package org.diskspanner.neo4j.jobs;

import com.carrotsearch.hppc.LongArrayDeque;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Arrays;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;

/**
 * Divides nodes among workers so that they seldom need the same locks. The nodes are put in k-d tree order, which keeps
 * nearby disks together, and each worker gets one contiguous range. A worker that finishes steals the second half of
 * the longest remaining range. It is thread-safe.
 */
final class Regions {
    /** Sharing fewer nodes than this between two workers would gain nothing. */
    static final int SMALLEST = 1024;

    /** If fewer than one in this many disks are among the nodes, they lie far apart in any order. */
    private static final int SPARSE = 16;

    private final long[] nodes;

    /** By worker: the part of {@link #nodes} that it has yet to take. */
    @GuardedBy("this")
    private final int[] next;

    @GuardedBy("this")
    private final int[] end;

    Regions(long[] nodes, DiskSnapshot disks, int workers) {
        this.nodes = ordered(nodes, disks);
        this.next = new int[workers];
        this.end = new int[workers];
        for (int i = 0; i < workers; i++) {
            next[i] = (int) ((long) nodes.length * i / workers);
            end[i] = (int) ((long) nodes.length * (i + 1) / workers);
        }
    }

    /** Nodes that are not among the disks come last, in the order of their ids, which is that of the store. */
    private static long[] ordered(long[] nodes, DiskSnapshot disks) {
        LongHashSet rest = LongHashSet.from(nodes);
        LongArrayList ordered = new LongArrayList(nodes.length);
        if ((long) SPARSE * nodes.length >= disks.size()) {
            for (Disk disk : disks.disks()) {
                if (rest.remove(disk.id())) {
                    ordered.add(disk.id());
                }
            }
        }
        long[] others = rest.toArray();
        Arrays.sort(others);
        ordered.add(others);
        return ordered.toArray();
    }

    synchronized int count() {
        return next.length;
    }

    /** Adds a worker's next few nodes to its queue. False if there are none for it. */
    synchronized boolean refill(int worker, LongArrayDeque queue) {
        if (next[worker] == end[worker]) {
            int longest = worker;
            for (int other = 0; other < next.length; other++) {
                longest = end[other] - next[other] > end[longest] - next[longest] ? other : longest;
            }
            if (end[longest] - next[longest] < SMALLEST) {
                return false;
            }
            end[worker] = end[longest];
            next[worker] = (next[longest] + end[longest]) >>> 1;
            end[longest] = next[worker];
        }
        for (int to = Math.min(end[worker], next[worker] + SMALLEST / 8); next[worker] < to; next[worker]++) {
            queue.addLast(nodes[next[worker]]);
        }
        return true;
    }
}
