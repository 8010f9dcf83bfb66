package org.diskspanner.paper.voronoi;

/**
 * The bisector of two weighted points, as seen from one of them, the owner. In the direction of the unit vector u, it
 * is 1 / (constant + x·u.x + y·u.y) away. Where that sum is not positive, the owner is nearer all the way.
 *
 * <p>If d leads from the owner to the other point, and w is the other's weight less the owner's, the sum is
 * 2(w + d·u) / (|d|² − w²). The two factories move it by more than all rounding errors, each in one direction.
 */
final class Bisector {
    /** The other point is nowhere nearer than the owner. */
    static final Bisector NOWHERE = new Bisector(0, 0, 0);

    /** The other point is nearer than the owner everywhere. */
    static final Bisector EVERYWHERE = new Bisector(Double.POSITIVE_INFINITY, 0, 0);

    /** Exceeds the errors of computing and evaluating a bisector, and of rounding a direction, as a fraction of |d|. */
    private static final double ROUNDING = 0x1p-48;

    /** Keeps the coefficients finite when two centres all but coincide. */
    private static final double TINY = 0x1p-100;

    final double constant;
    final double x;
    final double y;

    private Bisector(double constant, double x, double y) {
        this.constant = constant;
        this.x = x;
        this.y = y;
    }

    /**
     * A bisector that errs towards the owner: it lies before every place at which the other point's computed distance
     * is at most the owner's.
     */
    static Bisector inner(PackedPoints points, int owner, int other) {
        return shifted(points, owner, other, 1);
    }

    /**
     * A bisector that errs away from the owner: it lies beyond every place at which the owner's computed distance is at
     * most the other point's.
     */
    static Bisector outer(PackedPoints points, int owner, int other) {
        return shifted(points, owner, other, -1);
    }

    private static Bisector shifted(PackedPoints points, int owner, int other, int sign) {
        double dx = points.x(other) - points.x(owner);
        double dy = points.y(other) - points.y(owner);
        double length = Math.sqrt(dx * dx + dy * dy);
        double margin = points.margin(owner) + points.margin(other) + 2 * TINY;
        double weight = points.weight(other) - points.weight(owner) + sign * margin;
        double error = sign * (ROUNDING * length + TINY);
        double sum = length + weight;
        double difference = length - weight;
        if (difference <= Math.max(0, error)) {
            return EVERYWHERE;
        }
        if (sum <= Math.max(0, error)) {
            return NOWHERE;
        }
        double factor = 2 / ((difference - error) * (sum - error));
        return new Bisector(factor * (weight + error), factor * dx, factor * dy);
    }
}
