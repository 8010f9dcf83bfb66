package org.diskspanner.spanner.search;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.spanner.search.Cones.Cone;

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

    /** These two keep every cone that counts within {@link Cone#trusted}. */
    private static final double SHORTEST_PER_RADIUS = 1e-4;

    private static final double LARGEST_RADIUS_RATIO = 1e4;

    /** On the Earth: bearings of shorter edges are too coarse, and chords to larger disks dip too steeply. */
    private static final double SHORTEST_METRES = 0.01;

    private static final double LARGEST_METRES = 200_000;

    /** The least that the dips of two such chords leave of the cosine between their bearings. */
    private static final double DIP = 0.999;

    private static final double SAFETY = 1.0001;
    private static final int MOST_SECTORS = 256;

    /** The directions around a disk are split into so many sectors, the first half of them to the east. */
    private final int sectors;

    /** East and north of each border between sectors, anticlockwise from south to south. */
    private final double[] borders;

    private final boolean earth;
    private final boolean flat;
    private double[] horizons = new double[0];
    private boolean[] open = new boolean[0];

    public Horizons(CoverRule rule) {
        // About eight to the cone of an edge.
        this.sectors = 2 * (int) Math.min(MOST_SECTORS / 2.0, 4 * Math.PI / Math.acos(1 / rule.stretch()) + 1);
        this.borders = new double[2 * sectors + 2];
        for (int border = 0; border <= sectors; border++) {
            borders[2 * border] = Math.sin(2 * Math.PI * border / sectors);
            borders[2 * border + 1] = -Math.cos(2 * Math.PI * border / sectors);
        }
        this.earth = rule.space() instanceof Earth;
        this.flat = rule.space() instanceof Balls && rule.space().dimensions() == 2;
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
                || (box.gap(v) > horizon
                        && -box.max(NEGATED_OPEN_RADIUS) >= v.radius()
                        && fits(v, box.minRadius()));
    }

    /** True only if v is covered for u, which it outranks and does not share a centre with. */
    boolean outOfSight(Disk v, Disk u, double uv) {
        double horizon = horizons[u.slot()];
        return horizon < 0 || (uv > horizon && (!open[u.slot()] || u.radius() >= v.radius()) && fits(v, u.radius()));
    }

    private boolean fits(Disk v, double smallerRadius) {
        return v.radius() <= LARGEST_RADIUS_RATIO * smallerRadius && (!earth || v.radius() <= LARGEST_METRES);
    }

    /** Takes u's horizon from the search that has just found its edges. Threads may set different disks at once. */
    public void set(Disk u, ForwardSearch search) {
        Cones cones = search.cones();
        if (cones.size() > 0 && cones.get(0).walk == 0) {
            clear(u);
            return;
        }
        double allRound = INFINITE;
        double eastward = INFINITE;
        if (flat || earth) {
            double[] nearness = nearness(u, cones);
            double east = least(nearness, 0, sectors / 2);
            allRound = SAFETY / Math.min(east, least(nearness, sectors / 2, sectors));
            eastward = allRound < INFINITE || nearDateLine(u) ? INFINITE : SAFETY / east;
        }
        horizons[u.slot()] = Math.min(allRound, eastward);
        open[u.slot()] = eastward < INFINITE;
    }

    private static double least(double[] values, int from, int to) {
        double least = INFINITE;
        for (int i = from; i < to; i++) {
            least = values[i] < least ? values[i] : least;
        }
        return least;
    }

    /** West of the date line longitudes are larger, so there an equal disk can outrank u from the west. */
    private boolean nearDateLine(Disk u) {
        if (!earth || u.center(0) > 0) {
            return false;
        }
        double distance = u.position(0) < 0 ? Math.abs(u.position(1)) : Math.hypot(u.position(0), u.position(1));
        return distance <= 2 * u.radius() + Earth.SLACK;
    }

    /** For each sector, one over the distance from which one cone holds all of it, or zero. */
    private double[] nearness(Disk u, Cones cones) {
        double shortest = Math.max(SHORTEST_PER_RADIUS * u.radius(), earth ? SHORTEST_METRES : 1e-130);
        double[] nearness = new double[sectors];
        for (int i = 0; i < cones.size(); i++) {
            Cone cone = cones.get(i);
            if (cone.chord > shortest && cone.slope < 1 && cone.meetsAll) {
                spread(u, cone, nearness);
            }
        }
        return nearness;
    }

    /** A cone is convex, so it holds a sector from where it holds both borders, and beyond all of its walk. */
    private void spread(Disk u, Cone cone, double[] nearness) {
        double east = cone.direction[0];
        double north = cone.direction[1];
        if (earth) {
            // Both are scaled by u's distance from the Earth's axis.
            double x = u.position(0);
            double y = u.position(1);
            double outward = x * cone.direction[0] + y * cone.direction[1];
            east = x * cone.direction[1] - y * cone.direction[0];
            north = ((x * x + y * y) * cone.direction[2] - u.position(2) * outward) / Earth.RADIUS;
            double scale = DIP / Math.sqrt(east * east + north * north);
            east *= scale;
            north *= scale;
        }
        double most = 1 / cone.walk;
        double perOffset = 1 / cone.offset;
        double before = east * borders[0] + north * borders[1];
        for (int sector = 0; sector < sectors; sector++) {
            double after = east * borders[2 * sector + 2] + north * borders[2 * sector + 3];
            if (before > cone.slope && after > cone.slope) {
                double held = (Math.min(before, after) - cone.slope) * perOffset;
                nearness[sector] = Math.max(nearness[sector], Math.min(held, most));
            }
            before = after;
        }
    }
}
