package org.diskspanner.paper.voronoi;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.work.HeapSizes;

/**
 * The shape of one piece of a Voronoi cell: the places between two rays from the cell's owner, up to the bisector with
 * one neighbour. A cell is star-shaped around its owner, so it is a fan of sectors.
 *
 * <p>Directions are {@link #angle pseudo-angles}. A sector includes the direction {@code from} and not {@code to}, and
 * spans half a turn at most. The last sector of a fan also includes its {@code to}, which is 2.
 */
final class Sector {
    /** The heap of a sector with its bisector. */
    static final long BYTES = HeapSizes.instance(Sector.class) + HeapSizes.instance(Bisector.class);

    /** The whole plane, around any owner. */
    static final List<Sector> PLANE =
            List.of(new Sector(-2, 0, -1, Bisector.NOWHERE), new Sector(0, 2, -1, Bisector.NOWHERE));

    final double from;
    final double to;

    /** The index of the point whose bisector bounds the sector, or −1 if it is unbounded. */
    private final int neighbour;

    private final Bisector boundary;

    /** The unit vectors of {@code from} and {@code to}. */
    private final double fromX;

    private final double fromY;
    private final double toX;
    private final double toY;

    private Sector(double from, double to, int neighbour, Bisector boundary) {
        this.from = from;
        this.to = to;
        this.neighbour = neighbour;
        this.boundary = boundary;
        double x = 1 - Math.abs(from);
        double y = Math.copySign(1 - Math.abs(x), from);
        double length = Math.sqrt(x * x + y * y);
        this.fromX = x / length;
        this.fromY = y / length;
        x = 1 - Math.abs(to);
        y = Math.copySign(1 - Math.abs(x), to);
        length = Math.sqrt(x * x + y * y);
        this.toX = x / length;
        this.toY = y / length;
    }

    /** A number from −2 to 2 that grows with the angle of a vector, as that goes from −π to π. It is 0 for (0, 0). */
    static double angle(double x, double y) {
        double sum = Math.abs(x) + Math.abs(y);
        double turn = sum == 0 ? 0 : 1 - x / sum;
        return y < 0 ? -turn : turn;
    }

    /** What its neighbours leave of an owner's sectors. Empty if one of them is nearer than the owner everywhere. */
    static List<Sector> clipAll(
            List<Sector> sectors, PackedPoints points, int owner, IntArrayList neighbours, FallbackContext context) {
        List<Sector> fan = sectors;
        for (int i = 0; i < neighbours.size(); i++) {
            int neighbour = neighbours.get(i);
            Bisector bisector = Bisector.outer(points, owner, neighbour);
            context.steps().add(fan.size());
            if (bisector == Bisector.EVERYWHERE) {
                return List.of();
            }
            List<Sector> smaller = new ArrayList<>(fan.size() + 2);
            for (Sector sector : fan) {
                sector.clip(neighbour, bisector, smaller);
            }
            fan = smaller;
        }
        return fan;
    }

    /** Whether a query lies in this sector of the owner, by its computed direction and distances. */
    boolean holds(NearestQuery query, PackedPoints points, int owner) {
        double angle = angle(query.x - points.x(owner), query.y - points.y(owner));
        return from <= angle
                && angle <= to
                && (neighbour < 0 || query.distance(points.get(owner)) <= query.distance(points.get(neighbour)));
    }

    /** Whether an {@link Bisector#inner inner} bisector of the owner enters this sector or touches it. */
    boolean conflictsWith(Bisector other) {
        double constant = other.constant - boundary.constant;
        double x = other.x - boundary.x;
        double y = other.y - boundary.y;
        // The difference is a sinusoid, so it is greatest at an end of the sector or in the direction (x, y).
        return constant + x * fromX + y * fromY >= 0
                || constant + x * toX + y * toY >= 0
                || (Math.min(fromX * y - fromY * x, x * toY - y * toX) >= 0
                        && constant + Math.sqrt(x * x + y * y) >= 0);
    }

    /**
     * Appends to a fan the one to three sectors that are left of this one when the owner gets a new neighbour. Rounding
     * can misplace a cut, but each piece is bounded by the outer bisector of some neighbour, and so is never too small.
     *
     * @param bisector the {@link Bisector#outer outer} bisector with the new neighbour, and not {@code EVERYWHERE}
     */
    private void clip(int newNeighbour, Bisector bisector, List<Sector> fan) {
        if (bisector == Bisector.NOWHERE || !conflictsWith(bisector)) {
            appendTo(fan);
            return;
        }
        double constant = bisector.constant - boundary.constant;
        double x = bisector.x - boundary.x;
        double y = bisector.y - boundary.y;
        double root = Math.sqrt(x * x + y * y - constant * constant);
        if (!(root > 0)) {
            (constant > 0 ? new Sector(from, to, newNeighbour, bisector) : this).appendTo(fan);
            return;
        }
        // The new bisector is the nearer one from "enters" counterclockwise to "leaves".
        double enters = angle(-constant * x + root * y, -constant * y - root * x);
        double leaves = angle(-constant * x - root * y, -constant * y + root * x);
        boolean newAtEnds = enters == leaves ? constant > 0 : enters > leaves;
        double[] cuts = {from, clamp(Math.min(enters, leaves)), clamp(Math.max(enters, leaves)), to};
        for (int i = 0; i < 3; i++) {
            if (cuts[i] < cuts[i + 1]) {
                boolean isNew = (i != 1) == newAtEnds;
                new Sector(cuts[i], cuts[i + 1], isNew ? newNeighbour : neighbour, isNew ? bisector : boundary)
                        .appendTo(fan);
            }
        }
    }

    /** Appends this sector to a fan, or merges it with the last one if both have one neighbour in one half plane. */
    void appendTo(List<Sector> fan) {
        int last = fan.size() - 1;
        if (last >= 0 && fan.get(last).neighbour == neighbour && from != 0) {
            fan.set(last, new Sector(fan.get(last).from, to, neighbour, boundary));
        } else {
            fan.add(this);
        }
    }

    private double clamp(double angle) {
        return Math.max(from, Math.min(to, angle));
    }
}
