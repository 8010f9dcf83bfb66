package org.diskspanner.paper.voronoi;

import org.jspecify.annotations.Nullable;

/**
 * One search for the {@link WeightedPoint} that is nearest to the centre of a query disk, among those within its reach.
 * It holds the best point so far. Of two at one computed distance, the one with the lower id wins, so the result does
 * not depend on the order in which points are offered.
 */
final class NearestQuery {
    /** Keeps a denominator positive when the query and a point are both at the origin. */
    private static final double TINY = 0x1p-200;

    /** Exceeds the query's share of the rounding errors in the test for reach, as a fraction of its size. */
    private static final double ROUNDING = 0x1p-48;

    final double x;
    final double y;
    private final double length;

    /** The {@link #distance} of the best point. Until there is one, a distance beyond which no disk meets the query. */
    private double bound;

    private @Nullable WeightedPoint nearest;

    NearestQuery(double x, double y, double radius) {
        this.x = x;
        this.y = y;
        this.length = Math.sqrt(x * x + y * y);
        this.bound = radius - length + ROUNDING * (radius + length);
    }

    /**
     * The weighted distance to a point, less the query's distance from the origin. Leaving that common term out keeps
     * the rounding error within the point's margin, however far away the query is.
     */
    double distance(WeightedPoint point) {
        return distance(point.x, point.y, point.weight);
    }

    private double distance(double pointX, double pointY, double weight) {
        double dx = pointX - x;
        double dy = pointY - y;
        double differenceOfSquares = pointX * (pointX - 2 * x) + pointY * (pointY - 2 * y);
        return differenceOfSquares / (Math.sqrt(dx * dx + dy * dy) + length + TINY) - weight;
    }

    /** Whether a point at this {@link #distance} would replace the best one so far. */
    private boolean isImprovedBy(WeightedPoint point, double distance) {
        return distance < bound || (distance == bound && (nearest == null || point.disk.id() < nearest.disk.id()));
    }

    /** Whether the answer is at least as near as this point: it is still there, or a better one is known. */
    boolean isBoundedBy(WeightedPoint point, @Nullable NearestDiskView branch) {
        return !isImprovedBy(point, distance(point)) || point.isVisibleTo(branch);
    }

    /** Takes the point if it is the best so far, unless it is deleted or the branch hides it. */
    void offer(WeightedPoint point, @Nullable NearestDiskView branch) {
        double distance = distance(point);
        if (isImprovedBy(point, distance) && point.isVisibleTo(branch)) {
            bound = distance;
            nearest = point;
        }
    }

    /** Offers the first {@code count} points of a conflict list. */
    void offerAll(PackedPoints points, int[] list, int count, @Nullable NearestDiskView branch) {
        for (int i = 0; i < count; i++) {
            int index = list[i];
            if (distance(points.x(index), points.y(index), points.weight(index)) <= bound) {
                offer(points.get(index), branch);
            }
        }
    }

    @Nullable
    WeightedPoint nearest() {
        return nearest;
    }
}
