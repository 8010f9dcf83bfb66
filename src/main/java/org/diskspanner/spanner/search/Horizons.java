package org.diskspanner.spanner.search;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;

/**
 * For each disk, its <em>horizon</em>: a distance beyond which its cones hold every point, so that a new disk out
 * there changes nothing. The box tree keeps the maximum, which lets the reverse search skip boxes.
 *
 * <p>A disk with no larger disks around it has edges only to the east, where the equal ones outrank it. It is
 * <em>open</em>: its horizon holds for new disks of its own radius, not for larger ones. Horizons are finite only for
 * round disks in the plane and on the Earth. A disk with an edge to its own centre has none at all: only its stack can
 * change its edge.
 */
public final class Horizons {
    private static final int HORIZON = 0;
    private static final int NEGATED_OPEN_RADIUS = 1;
    private static final double INFINITE = Double.POSITIVE_INFINITY;

    private final boolean earth;
    private double[] horizons = new double[0];
    private boolean[] open = new boolean[0];

    public Horizons(Space space) {
        this.earth = space instanceof Earth;
    }

    /** What the box tree must keep for {@link #outOfSight}. */
    public List<ToDoubleFunction<Disk>> measures() {
        return List.of(disk -> horizons[disk.slot()], disk -> open[disk.slot()] ? -disk.radius() : -INFINITE);
    }

    public void resize(int slots) {
        horizons = Arrays.copyOf(horizons, slots);
        open = Arrays.copyOf(open, slots);
    }

    /** Gives a disk that awaits its search a horizon that draws no other search to it. */
    public void clear(Disk disk) {
        horizons[disk.slot()] = -1;
        open[disk.slot()] = false;
    }

    /** True only if v is covered for every disk in the box that it outranks, unless they share a centre. */
    boolean outOfSight(Disk v, BoxNode box) {
        double horizon = box.max(HORIZON);
        return horizon < 0
                || (box.gap(v) > horizon && -box.max(NEGATED_OPEN_RADIUS) >= v.radius() && fits(v, box.minRadius()));
    }

    /** True only if v is covered for u, which it outranks and does not share a centre with. */
    boolean outOfSight(Disk v, Disk u, double uv) {
        double horizon = horizons[u.slot()];
        return horizon < 0 || (uv > horizon && (!open[u.slot()] || u.radius() >= v.radius()) && fits(v, u.radius()));
    }

    /** Whether v is within the reach of the {@link Skyline} of any smaller disk that it meets. */
    private boolean fits(Disk v, double smallerRadius) {
        return 2 * v.radius() <= Skyline.RADII * smallerRadius && (!earth || 2 * v.radius() <= Skyline.METRES);
    }

    /** Takes u's horizon from the search that has just found its edges. Threads may set different disks at once. */
    public void set(Disk u, ForwardSearch search) {
        if (search.cones().coverEverything()) {
            clear(u);
            return;
        }
        Skyline skyline = search.cones().skyline();
        double allRound = skyline.allRound();
        double eastward = allRound < INFINITE || nearDateLine(u) ? INFINITE : skyline.eastward();
        horizons[u.slot()] = Math.min(allRound, eastward);
        open[u.slot()] = eastward < INFINITE;
    }

    /** West of the date line longitudes are larger, so there an equal disk can outrank u from the west. */
    private boolean nearDateLine(Disk u) {
        if (!earth || u.center(0) > 0) {
            return false;
        }
        double distance = u.position(0) < 0 ? Math.abs(u.position(1)) : Math.hypot(u.position(0), u.position(1));
        return distance <= 2 * u.radius() + Earth.SLACK;
    }
}
