package org.diskspanner.paper.spanner;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;

/**
 * Disks that bounding boxes cannot tell from those that meet a probe. The smallest radius is 1.
 *
 * @param probes disks to insert and delete, one at a time. They share the next free slot, and as a rule no two share a
 *     centre
 */
public record NearMisses(Scene scene, double maxRadius, List<Disk> probes) {
    private static final double HAIR = 1e-9;
    private static final int PROBES = 1000;
    private static final double HUGE = 1024;

    /** Unit disks on a short arc around the angle, which all miss a unit disk at the origin. */
    public static NearMisses arc(int count, double angle) {
        Scene scene = new Scene(new Balls(2));
        for (int i = 0; i < count; i++) {
            addOnArc(scene, 1, 2 + HAIR, angle, (double) i / count);
        }
        return nearOrigin(scene, 1, angle);
    }

    /** An arc of which every other disk does meet the probes, but is matched already, with a stack at the origin. */
    public static NearMisses matchedArc(int count) {
        Scene scene = new Scene(new Balls(2));
        for (int i = 0; i < count * 2 / 3; i++) {
            addOnArc(scene, 1, 2 + (i % 2 == 0 ? HAIR : -2 * HAIR), Math.PI / 4, 1.5 * i / count);
        }
        return nearOrigin(scene.scatter(count / 3, -HAIR, 0, 1, 1), 1, Math.PI / 4);
    }

    /** An arc with radii from 1 to 2, each disk at its own distance. */
    public static NearMisses unequalArc(int count) {
        Scene scene = new Scene(new Balls(2));
        Random random = new Random(1);
        for (int i = 0; i < count; i++) {
            double radius = 1 + random.nextDouble();
            addOnArc(scene, radius, 1 + radius + HAIR, Math.PI / 4, (double) i / count);
        }
        return nearOrigin(scene, 2, Math.PI / 4);
    }

    /**
     * The matched arc with radii that differ slightly. A build of the quadtree makes each disk of the stack search the
     * arc if that lies to the right of the stack, and a build of the connectivity structure if it lies to the left.
     */
    public static NearMisses unequalMatchedArc(int count, boolean toTheRight) {
        double angle = (toTheRight ? 0.25 : 1.25) * Math.PI;
        Scene scene = new Scene(new Balls(2));
        for (int i = 0; i < count * 2 / 3; i++) {
            double radius = 1 + HAIR * i / count;
            addOnArc(scene, radius, 1 + radius + (i % 2 == 0 ? HAIR : -2 * HAIR), angle, 1.5 * i / count);
        }
        return nearOrigin(scene.scatter(count / 3, toTheRight ? -HAIR : HAIR, 0, 1, 1), 2, angle);
    }

    /** A row of growing disks, which all miss one unit disk on its left and one on its right. The probes alternate. */
    public static NearMisses row(int count) {
        Scene scene = new Scene(new Balls(2));
        for (int i = 0; i < count; i++) {
            double along = 1 + 0.2 * i / count;
            scene.add(Math.sqrt(4 + along * along) - 1 - HAIR, 0.6 * along, 0.8 * along);
        }
        List<Disk> probes = new ArrayList<>();
        for (int i = 0; i < PROBES; i++) {
            int side = i % 2 == 0 ? 1 : -1;
            probes.add(scene.space().disk(count, count, new double[] {1.6 * side, -1.2 * side}, 1));
        }
        return new NearMisses(scene, 2, probes);
    }

    /** That row as balls. The probes come from all around it, so a search is linear. */
    public static NearMisses rowOfBalls(int count) {
        Scene scene = new Scene(new Balls(3));
        for (int i = 0; i < count; i++) {
            double along = 1 + 0.2 * i / count;
            scene.add(Math.sqrt(4 + along * along) - 1 - HAIR, 0.6 * along, 0.8 * along, 0);
        }
        return withProbes(scene, 2, part -> {
            double aside = StrictMath.cos(2 * Math.PI * part);
            return new double[] {1.6 * aside, -1.2 * aside, 2 * StrictMath.sin(2 * Math.PI * part)};
        });
    }

    /** Balls with radii from 1 to 2 in a narrow cone, which all miss a unit ball at the origin. */
    public static NearMisses cap(int count) {
        Scene scene = new Scene(new Balls(3));
        Random random = new Random(1);
        for (int i = 0; i < count; i++) {
            double radius = 1 + random.nextDouble();
            double[] ray = random.doubles(3, 1, 1.02).toArray();
            double scale = (1 + radius + HAIR) / Math.hypot(ray[0], Math.hypot(ray[1], ray[2]));
            scene.add(radius, scale * ray[0], scale * ray[1], scale * ray[2]);
        }
        return nearOrigin(scene, 2, Math.PI / 4);
    }

    /** Squares of slowly growing size, whose left sides all miss a square at the origin. */
    public static NearMisses squares(int count) {
        Scene scene = new Scene(new Cubes(2));
        for (int i = 0; i < count; i++) {
            double radius = 1 + 0.01 * i / count;
            scene.add(radius, 1 + radius + HAIR, 0);
        }
        return withProbes(scene, 1.01, part -> new double[] {0, part / 2});
    }

    /** Unequal squares whose left sides are all on one line. Each probe misses that line by one last bit. */
    public static NearMisses flushSquares(int count) {
        Scene scene = new Scene(new Cubes(2));
        for (int i = 0; i < count; i++) {
            double radius = 1 + Math.scalb((double) i, -30);
            scene.add(radius, 1 + radius, 0);
        }
        return withProbes(scene, 1.01, part -> new double[] {-Math.ulp(2.0), part / 2});
    }

    /** Large disks that all just fail to cover the cell of a small one. */
    public static NearMisses covers(int count) {
        Scene scene = new Scene(new Balls(2));
        for (int i = 0; i < count; i++) {
            addOnArc(scene, 16, 14 + HAIR, Math.PI / 4, (double) i / count);
        }
        return withProbes(scene, 16, part -> new double[] {0.25 + part / 10, 0.25});
    }

    /** Unit disks on a diagonal, and probes that graze them at ever new places, so that no search is like the last. */
    public static NearMisses grazed(int count) {
        Scene scene = new Scene(new Balls(2));
        for (int i = 0; i < count; i++) {
            scene.add(1, 0.01 + 0.01 * i / count, 0.02 - 0.01 * i / count);
        }
        double aside = (2 + HAIR) / Math.sqrt(2);
        return withProbes(scene, 1, part -> new double[] {0.01 + 0.01 * part + aside, 0.02 - 0.01 * part + aside});
    }

    /** No near miss, but a deep quadtree: unit disks at (2^i, 2^i) for |i| up to the depth. The probes are deepest. */
    public static NearMisses deep(int depth) {
        Scene scene = new Scene(new Balls(2));
        for (int i = -depth; i <= depth; i++) {
            scene.add(1, Math.scalb(1.0, i), Math.scalb(1.0, i));
        }
        return withProbes(scene, 1, part -> new double[] {Math.scalb(0.5 + part / 4, -depth), Math.scalb(0.5, -depth)});
    }

    /** No near miss: half of the disks are disjoint unit disks, and half are one stack of huge disks over them all. */
    public static NearMisses underAStack(int count, boolean stackHasLowIds) {
        Scene scene = new Scene(new Balls(2));
        int columns = (int) Math.sqrt(count / 2.0);
        scene.scatter(stackHasLowIds ? count / 2 : 0, 0, 0, HUGE, HUGE);
        for (int i = 0; i < count / 2; i++) {
            int row = i / columns;
            scene.add(1, 2.5 * (i % columns - columns / 2.0), 2.5 * (row - columns / 2.0));
        }
        scene.scatter(stackHasLowIds ? 0 : count / 2, 0, 0, HUGE, HUGE);
        return new NearMisses(scene, HUGE, List.of());
    }

    public Space space() {
        return scene.space();
    }

    private static void addOnArc(Scene scene, double radius, double distance, double middle, double part) {
        double angle = middle - 0.01 + 0.02 * part;
        scene.add(radius, distance * StrictMath.cos(angle), distance * StrictMath.sin(angle));
    }

    /** The probes step back from the origin, by a hair at most. */
    private static NearMisses nearOrigin(Scene scene, double maxRadius, double angle) {
        return withProbes(scene, maxRadius, part -> {
            double[] center = new double[scene.space().dimensions()];
            center[0] = -HAIR * part * StrictMath.cos(angle);
            center[1] = -HAIR * part * StrictMath.sin(angle);
            return center;
        });
    }

    /** The centres come from numbers from 0 to 1, of which the first is 0. */
    private static NearMisses withProbes(Scene scene, double maxRadius, DoubleFunction<double[]> center) {
        Random random = new Random(2);
        int slot = scene.disks().size();
        List<Disk> probes = new ArrayList<>();
        for (int i = 0; i < PROBES; i++) {
            probes.add(scene.space().disk(slot, slot, center.apply(i == 0 ? 0 : random.nextDouble()), 1));
        }
        return new NearMisses(scene, maxRadius, probes);
    }
}
