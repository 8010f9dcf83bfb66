package org.diskspanner.paper.voronoi;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * Reads one long {@link ConflictList} for the root or for one branch, and counts the steps that decide its eviction.
 *
 * <p>An eviction builds for all places what the queries may need in only a few. So the reader first caches a tree of
 * ever shorter sublists, which grows only where queries land. Each is the conflict list of one sector in the Voronoi
 * diagram of a few visible points of its parent. A sublist serves every query in that sector until the sector's owner
 * is gone, or until restored points have made it nearly as long as its parent. So the tree has a depth of O(log n). No
 * bound relies on the cache, since the steps for filling it count towards the eviction.
 */
final class LongListReader {
    private static final long BYTES = HeapSizes.instance(LongListReader.class) + HeapSizes.instance(ArrayList.class);

    /** A sublist with its sector, its list of children, and a short array in its parent's list. */
    private static final long SUBLIST_BYTES = HeapSizes.instance(Sublist.class)
            + Sector.BYTES
            + HeapSizes.instance(ArrayList.class)
            + HeapSizes.array(1, HeapSizes.REFERENCE);

    /** How many points are drawn for a sublist. It then has about a fifth of the points of its parent. */
    private static final int SAMPLE = 16;

    /** A list keeps this many of its sublists, those that were used last. */
    private static final int MOST_CHILDREN = 64;

    private final FallbackContext context;
    private final VoronoiHierarchy hierarchy;
    private final int[] list;

    /** The branch whose hidden points the sublists leave out. Null for the root. */
    private final @Nullable NearestDiskView user;

    /** The sublists of the whole list, in the order of {@link Sublist#children}. */
    private final List<Sublist> top = new ArrayList<>(0);

    /** How many of the branch's restored points {@link #addRestored} has had. */
    private int restoredSeen;

    private long steps;

    /** The points of a longer list that may be nearer than the owner somewhere in one of the owner's sectors. */
    private static final class Sublist {
        final int owner;
        final Sector sector;

        /** Its own sublists, with the one that was used last at the end. */
        final List<Sublist> children = new ArrayList<>(0);

        /** The first {@link #size} entries are indexes into the points of the hierarchy. */
        int[] points;

        int size;

        /** The same points as a set. Null until a restored point has been offered. */
        @Nullable
        IntHashSet members;

        /** The most points that it may have, which is three quarters of what its parent had when it was made. */
        final int limit;

        Sublist(int owner, Sector sector, int[] points, int parentSize) {
            this.limit = parentSize - parentSize / 4;
            this.owner = owner;
            this.sector = sector;
            this.points = points;
            this.size = points.length;
        }

        /** Appends a point unless it is there already, and returns the bytes by which the sublist has grown. */
        long add(int point) {
            long before = bytesOfPoints();
            if (members == null) {
                members = IntHashSet.from(points);
            }
            if (members.add(point)) {
                if (size == points.length) {
                    points = Arrays.copyOf(points, Math.min(limit, 2 * size + 2));
                }
                points[size++] = point;
            }
            return bytesOfPoints() - before;
        }

        /** Includes the children. */
        long heapBytes() {
            long bytes = SUBLIST_BYTES + bytesOfPoints();
            for (Sublist child : children) {
                bytes += child.heapBytes();
            }
            return bytes;
        }

        private long bytesOfPoints() {
            long set = members == null
                    ? 0
                    : HeapSizes.instance(IntHashSet.class) + HeapSizes.openTable(members.keys.length, Integer.BYTES, 0);
            return set + HeapSizes.array(points.length, Integer.BYTES);
        }
    }

    /** Counts its heap until it is {@link #release released}. */
    LongListReader(FallbackContext context, VoronoiHierarchy hierarchy, int[] list, @Nullable NearestDiskView user) {
        this.context = context;
        this.hierarchy = hierarchy;
        this.list = list;
        this.user = user;
        context.addBytes(BYTES);
    }

    /** Whether reading has cost so much that the list's points must be evicted. It is never read after that. */
    boolean isExhausted() {
        return steps >= (long) context.thresholds().scansBeforeEviction() * list.length;
    }

    /**
     * Puts the points that the reader's branch no longer hides into the sublists. It must precede each {@link #read} for
     * a branch, with a list of all points restored so far.
     */
    void addRestored(IntArrayList restored) {
        if ((long) (restored.size() - restoredSeen) * top.size() > list.length) {
            dropSublists(); // making one anew costs less
        }
        for (int i = restoredSeen; i < restored.size() && !top.isEmpty(); i++) {
            addTo(top, restored.get(i));
            dropSublistsIfExhausted();
        }
        restoredSeen = restored.size();
    }

    /**
     * Adds a point to the sublists that it conflicts with. A sublist that is full is dropped, and the additions
     * that filled it pay for making it anew.
     */
    private void addTo(List<Sublist> sublists, int point) {
        steps += sublists.size();
        context.steps().addUncancelled(sublists.size());
        for (int i = sublists.size() - 1; i >= 0; i--) {
            Sublist sublist = sublists.get(i);
            if (!conflicts(point, sublist.owner, sublist.sector)) {
                continue;
            }
            if (sublist.size == sublist.limit) {
                drop(sublists, i);
            } else {
                context.addBytes(sublist.add(point));
                addTo(sublist.children, point);
            }
        }
    }

    /** Offers the query the nearest resident of the list that is neither deleted nor hidden by the branch. */
    void read(NearestQuery query, @Nullable NearestDiskView branch) {
        List<Sublist> sublists = top;
        int[] points = list;
        int size = list.length;
        while (size > context.thresholds().bufferSize()) {
            Sublist next = find(sublists, query, branch);
            if (next == null) {
                steps += size;
                next = newSublist(points, size, query, branch);
                if (next == null) {
                    break;
                }
                keep(next, sublists);
            }
            sublists = next.children;
            points = next.points;
            size = next.size;
        }
        context.steps().addUncancelled(size);
        query.offerAll(hierarchy.points, points, size, branch);
        dropSublistsIfExhausted();
    }

    /** Subtracts the reader from the heap estimate. It must be discarded. */
    void release() {
        dropSublists();
        context.addBytes(-BYTES);
    }

    private void dropSublistsIfExhausted() {
        if (isExhausted()) {
            dropSublists();
        }
    }

    private void dropSublists() {
        while (!top.isEmpty()) {
            drop(top, top.size() - 1);
        }
    }

    private void drop(List<Sublist> sublists, int position) {
        context.addBytes(-sublists.remove(position).heapBytes());
    }

    private void keep(Sublist sublist, List<Sublist> sublists) {
        if (sublists.size() == MOST_CHILDREN) {
            drop(sublists, 0);
        }
        sublists.add(sublist);
        context.addBytes(sublist.heapBytes());
    }

    /** A sublist that serves the query, or null. On the way, it drops those whose owners are gone. */
    private @Nullable Sublist find(List<Sublist> sublists, NearestQuery query, @Nullable NearestDiskView branch) {
        for (int i = sublists.size() - 1; i >= 0; i--) {
            context.steps().addUncancelled(1);
            Sublist sublist = sublists.get(i);
            WeightedPoint owner = hierarchy.points.get(sublist.owner);
            if (query.isBoundedBy(owner, branch) && sublist.sector.holds(query, hierarchy.points, sublist.owner)) {
                sublists.add(sublists.remove(i));
                return sublist;
            } else if (!owner.isVisibleTo(user)) {
                drop(sublists, i);
            }
        }
        return null;
    }

    /**
     * A sublist of the first {@code size} points that serves the query. Null if the sample is unlucky, and gives none
     * with half of the points or less.
     */
    private @Nullable Sublist newSublist(int[] from, int size, NearestQuery query, @Nullable NearestDiskView branch) {
        PackedPoints points = hierarchy.points;
        IntArrayList sample = new IntArrayList(SAMPLE);
        int owner = -1;
        for (int i = 0; i < SAMPLE; i++) {
            int point = from[context.nextRandom(size)];
            if (query.isBoundedBy(points.get(point), branch)) {
                sample.add(point);
                owner = owner < 0 || query.distance(points.get(point)) < query.distance(points.get(owner))
                        ? point
                        : owner;
            }
        }
        sample.removeAll(owner);
        List<Sector> cell = owner < 0 ? List.of() : Sector.clipAll(Sector.PLANE, points, owner, sample, context);
        for (Sector sector : cell) {
            if (sector.holds(query, points, owner)) {
                int[] conflicts = visibleConflicts(from, size, owner, sector);
                return conflicts.length <= size / 2 ? new Sublist(owner, sector, conflicts, size) : null;
            }
        }
        return null;
    }

    private int[] visibleConflicts(int[] from, int size, int owner, Sector sector) {
        context.steps().add(size);
        IntArrayList visible = new IntArrayList();
        for (int i = 0; i < size; i++) {
            if (conflicts(from[i], owner, sector)) {
                WeightedPoint point = hierarchy.points.get(from[i]);
                if (point.home == hierarchy && point.isVisibleTo(user)) {
                    visible.add(from[i]);
                }
            }
        }
        return visible.toArray();
    }

    /** Whether a point may be nearer than the owner somewhere in one of the owner's sectors. */
    private boolean conflicts(int point, int owner, Sector sector) {
        Bisector bisector = Bisector.inner(hierarchy.points, owner, point);
        return bisector != Bisector.NOWHERE && sector.conflictsWith(bisector);
    }
}
