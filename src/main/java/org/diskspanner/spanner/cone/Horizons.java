package org.diskspanner.spanner.cone;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;

/**
 * For each disk, its <em>horizon</em>: a distance beyond which its edges cover every point, so that a new disk out
 * there changes nothing. The box tree keeps the maximum, which lets the reverse search skip boxes.
 *
 * <p>A disk with no larger disks around it has edges only to the east, where the equal ones outrank it. It is
 * <em>open</em>: its horizon holds for new disks of its own radius, not for larger ones. Horizons are finite only for
 * round disks in the plane and on the Earth. A disk with an edge to its own centre has none at all: only its stack can
 * change its edge.
 */
final class Horizons {
    private static final int HORIZON = 0;
    private static final int NEGATED_OPEN_RADIUS = 1;
    private static final double INFINITE = Double.POSITIVE_INFINITY;

    /** These two keep every edge that counts long enough for {@link ConeRule#mayPrune}. */
    private static final double SHORTEST_PER_RADIUS = 1e-4;

    private static final double LARGEST_RADIUS_RATIO = 1e4;

    /** On the Earth: bearings of shorter edges are too coarse, and chords to larger disks dip too steeply. */
    private static final double SHORTEST_METRES = 0.01;

    private static final double LARGEST_METRES = 200_000;

    /** The least that the dips of two such chords leave of the cosine between their bearings. */
    private static final double DIP = 0.999;

    /** An edge as seen from above: its angle from east, and its length. */
    private record Spoke(double angle, double length) {}

    private final ConeRule rule;
    private final boolean earth;
    private final boolean flat;
    private double[] horizons = new double[0];
    private boolean[] open = new boolean[0];

    Horizons(ConeRule rule) {
        this.rule = rule;
        this.earth = rule.space() instanceof Earth;
        this.flat = rule.space() instanceof Balls && rule.space().dimensions() == 2;
    }

    /** What the box tree must keep for {@link #outOfSight}. */
    List<ToDoubleFunction<Disk>> measures() {
        return List.of(disk -> horizons[disk.slot()], disk -> open[disk.slot()] ? -disk.radius() : -INFINITE);
    }

    void resize(int slots) {
        horizons = Arrays.copyOf(horizons, slots);
        open = Arrays.copyOf(open, slots);
    }

    /** Gives a disk that awaits its search a horizon that draws no other search to it. */
    void clear(Disk disk) {
        horizons[disk.slot()] = -1;
        open[disk.slot()] = false;
    }

    /** True only if v is covered for every disk in the box that it outranks, unless they share a centre. */
    boolean outOfSight(Disk v, BoxNode box) {
        double horizon = box.max(HORIZON);
        return horizon < 0
                || (box.gap(v) > horizon
                        && -box.max(NEGATED_OPEN_RADIUS) >= v.radius()
                        && v.radius() <= LARGEST_RADIUS_RATIO * box.minRadius()
                        && (!earth || v.radius() <= LARGEST_METRES));
    }

    /** Threads may set different disks at once. */
    void set(Disk u, Disk[] targets) {
        if (targets.length > 0 && targets[0].sharesCenter(u)) {
            clear(u);
            return;
        }
        Spoke[] spokes = flat || earth ? spokes(u, targets) : new Spoke[0];
        double allRound = allRound(spokes);
        double eastward = allRound < INFINITE || nearDateLine(u) ? INFINITE : eastward(spokes);
        horizons[u.slot()] = Math.min(allRound, eastward);
        open[u.slot()] = eastward < INFINITE;
    }

    private double allRound(Spoke[] spokes) {
        if (spokes.length < 3) {
            return INFINITE;
        }
        Spoke last = spokes[spokes.length - 1];
        Spoke previous = new Spoke(last.angle() - 2 * Math.PI, last.length());
        double horizon = 0;
        for (Spoke spoke : spokes) {
            horizon = Math.max(horizon, between(previous, spoke));
            previous = spoke;
        }
        return horizon;
    }

    private double eastward(Spoke[] spokes) {
        double horizon = 0;
        Spoke previous = null;
        for (Spoke spoke : spokes) {
            if (Math.abs(spoke.angle()) <= Math.PI / 2) {
                double gap = previous == null
                        ? within(spoke.angle() + Math.PI / 2, spoke.length())
                        : between(previous, spoke);
                horizon = Math.max(horizon, gap);
                previous = spoke;
            }
        }
        return previous == null
                ? INFINITE
                : Math.max(horizon, within(Math.PI / 2 - previous.angle(), previous.length()));
    }

    private double between(Spoke a, Spoke b) {
        return within((b.angle() - a.angle()) / 2, Math.max(a.length(), b.length()));
    }

    /** The horizon for points at up to this angle from an edge. They must also be farther away than its end. */
    private double within(double angle, double length) {
        return Math.max(length, rule.coversFrom(length, Math.cos(angle) * (earth ? DIP : 1))) * 1.0001;
    }

    /** West of the date line longitudes are larger, so there an equal disk can outrank u from the west. */
    private boolean nearDateLine(Disk u) {
        if (!earth || u.center(0) > 0) {
            return false;
        }
        double distance = u.position(0) < 0 ? Math.abs(u.position(1)) : Math.hypot(u.position(0), u.position(1));
        return distance <= 2 * u.radius() + Earth.SLACK;
    }

    /** The edges that count, by angle. */
    private Spoke[] spokes(Disk u, Disk[] targets) {
        double shortest = Math.max(SHORTEST_PER_RADIUS * u.radius(), earth ? SHORTEST_METRES : 1e-130);
        Spoke[] spokes = new Spoke[targets.length];
        int count = 0;
        for (Disk w : targets) {
            double length = u.chord(w);
            if (length > shortest) {
                spokes[count++] = new Spoke(angle(u, w), length);
            }
        }
        Arrays.sort(spokes, 0, count, (a, b) -> Double.compare(a.angle(), b.angle()));
        return count == spokes.length ? spokes : Arrays.copyOf(spokes, count);
    }

    private double angle(Disk u, Disk w) {
        double x = u.position(0);
        double y = u.position(1);
        double dx = w.position(0) - x;
        double dy = w.position(1) - y;
        if (!earth) {
            return Math.atan2(dy, dx);
        }
        // Both are scaled by u's distance from the Earth's axis.
        double east = x * dy - y * dx;
        double dz = w.position(2) - u.position(2);
        double north = ((x * x + y * y) * dz - u.position(2) * (x * dx + y * dy)) / Earth.RADIUS;
        return Math.atan2(north, east);
    }
}
