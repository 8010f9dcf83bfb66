package org.diskspanner.picture;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.diskspanner.config.Window;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Tolerances;

/**
 * Draws the Earth by longitude and latitude, true to shape at the window's middle latitude. A window may extend past
 * longitude 180, so a shape is drawn once for each multiple of 360° that shifts it into view. Angles are in degrees.
 */
final class EquirectangularProjection implements Projection {
    /** How far a disk extends east and west of its centre at one latitude. Large disks are drawn from these. */
    private record Parallel(double latitude, double halfWidth) {}

    /** A range of longitudes, by the distance of its middle from the window's middle and by half of its width. */
    private record Meridians(double offMiddle, double spread) {}

    /** A margin in degrees for the rounding of a box's longitudes. */
    private static final double ROUNDING = 1e-9;

    private static final int STEPS = 24;

    private final Frame frame;

    EquirectangularProjection(Window window, int width) {
        this.frame = new Frame(window, cos((window.bottom() + window.top()) / 2), width);
    }

    /**
     * Returns a window that shows all of these disks. The map is cut at the widest gap between their longitudes, or at
     * the date line if they go all round the globe.
     */
    static Window around(List<Disk> disks) {
        double[] longitudes =
                disks.stream().mapToDouble(disk -> disk.center(0)).sorted().toArray();
        double first = longitudes.length == 0 ? 0 : longitudes[0];
        double widest = longitudes.length == 0 ? 0 : first + 360 - longitudes[longitudes.length - 1];
        for (int i = 1; i < longitudes.length; i++) {
            if (longitudes[i] - longitudes[i - 1] > widest) {
                widest = longitudes[i] - longitudes[i - 1];
                first = longitudes[i];
            }
        }
        double left = first;
        double right = first;
        double bottom = disks.isEmpty() ? 0 : 90;
        double top = -bottom;
        for (Disk disk : disks) {
            double longitude = disk.center(0) + (disk.center(0) < first ? 360 : 0);
            left = Math.min(left, longitude - halfWidth(disk));
            right = Math.max(right, longitude + halfWidth(disk));
            bottom = Math.min(bottom, south(disk));
            top = Math.max(top, north(disk));
        }
        double margin = Math.max(1e-7, Math.max(right - left, top - bottom) / 50);
        boolean allRound = right - left + 2 * margin >= 360;
        return new Window(
                allRound ? -180 : left - margin,
                Math.max(-90, bottom - margin),
                allRound ? 180 : right + margin,
                Math.min(90, top + margin));
    }

    @Override
    public Frame frame() {
        return frame;
    }

    @Override
    public boolean holds(Disk disk) {
        double half = halfWidth(disk);
        double west = disk.center(0) - half + firstWrap(disk.center(0) + half);
        return frame.overlaps(west, south(disk), west + 2 * half, north(disk));
    }

    @Override
    public boolean mayHoldAny(Box box) {
        Window window = frame.window();
        double offLatitudes = box.gapAlong(2, Earth.RADIUS * sin(window.bottom()), Earth.RADIUS * sin(window.top()));
        if (offLatitudes > box.maxRadius() + Tolerances.EARTH_CHORD) {
            return false;
        }
        double ring = distanceFromAxis(box);
        if (box.maxRadius() >= ring) {
            return true;
        }
        Meridians centres = meridians(box);
        double halfWidth = Math.toDegrees(Math.asin(box.maxRadius() / ring));
        return centres.offMiddle() - centres.spread() - halfWidth <= window.width() / 2;
    }

    /** Returns true only if every centre in the box is in the window. */
    @Override
    public boolean holdsAll(Box box) {
        Window window = frame.window();
        if (box.low(2) < Earth.RADIUS * sin(window.bottom()) + Tolerances.EARTH_CHORD
                || box.high(2) > Earth.RADIUS * sin(window.top()) - Tolerances.EARTH_CHORD
                || distanceFromAxis(box) <= 0) {
            return false;
        }
        Meridians centres = meridians(box);
        return window.width() >= 360 || centres.offMiddle() + centres.spread() <= window.width() / 2;
    }

    /** Returns a lower bound on the distance of a box from the Earth's axis. */
    private static double distanceFromAxis(Box box) {
        return Math.hypot(box.gapAlong(0, 0, 0), box.gapAlong(1, 0, 0)) - Tolerances.EARTH_CHORD;
    }

    /**
     * Returns the longitudes of a box that does not touch the Earth's axis. The extremes lie on its four edges that are
     * parallel to the axis.
     */
    private Meridians meridians(Box box) {
        double middle = Math.toDegrees(Math.atan2(box.low(1) + box.high(1), box.low(0) + box.high(0)));
        double spread = 0;
        for (int edge = 0; edge < 4; edge++) {
            double x = edge < 2 ? box.low(0) : box.high(0);
            double y = edge % 2 == 0 ? box.low(1) : box.high(1);
            spread = Math.max(spread, apart(Math.toDegrees(Math.atan2(y, x)), middle));
        }
        return new Meridians(
                apart(middle, frame.window().left() + frame.window().width() / 2), spread + ROUNDING);
    }

    private static double apart(double longitude, double other) {
        return Math.abs(Math.IEEEremainder(longitude - other, 360));
    }

    @Override
    public Position pixelOf(Disk disk) {
        return new Position(frame.x(disk.center(0) + firstWrap(disk.center(0))), frame.y(disk.center(1)));
    }

    @Override
    public void outline(Disk disk, PathData path) {
        double half = halfWidth(disk);
        forEachWrap(disk.center(0) - half, disk.center(0) + half, shift -> {
            double longitude = disk.center(0) + shift;
            if (half < 2) {
                path.ellipse(
                        frame.x(longitude), frame.y(disk.center(1)), frame.xLength(half), frame.yLength(angle(disk)));
                return;
            }
            List<Parallel> parallels = parallels(disk);
            for (int i = 0; i < 2 * parallels.size(); i++) {
                boolean eastSide = i < parallels.size(); // up the east side, then down the west side
                Parallel parallel = parallels.get(eastSide ? i : 2 * parallels.size() - 1 - i);
                draw(path, i == 0, longitude + (eastSide ? 1 : -1) * parallel.halfWidth(), parallel.latitude());
            }
            path.close();
        });
    }

    /**
     * Samples a disk's outline from south to north, more closely towards both ends. If the disk contains a pole, the
     * outline is closed over the polar cap.
     */
    private static List<Parallel> parallels(Disk disk) {
        double low = Math.abs(disk.center(1) - angle(disk) + 90) - 90;
        double high = 90 - Math.abs(90 - disk.center(1) - angle(disk));
        List<Parallel> parallels = new ArrayList<>();
        if (south(disk) == -90) {
            parallels.addAll(List.of(new Parallel(-90, 180), new Parallel(low, 180)));
        }
        for (int step = 0; step <= STEPS; step++) {
            double latitude = low + (high - low) * (1 - cos(180.0 * step / STEPS)) / 2;
            parallels.add(new Parallel(latitude, halfWidthAt(disk, latitude)));
        }
        if (north(disk) == 90) {
            parallels.addAll(List.of(new Parallel(high, 180), new Parallel(90, 180)));
        }
        return parallels;
    }

    /** Draws the great circle between two centres, in straight pieces. */
    @Override
    public void line(Disk from, Disk to, PathData path) {
        double east = GreatCircles.eastward(from, to);
        List<Position> between = GreatCircles.between(from, to);
        forEachWrap(from.center(0) + Math.min(0, east), from.center(0) + Math.max(0, east), shift -> {
            double start = from.center(0) + shift;
            draw(path, true, start, from.center(1));
            between.forEach(position -> draw(path, false, position.x() + shift, position.y()));
            draw(path, false, start + east, to.center(1));
        });
    }

    private void draw(PathData path, boolean first, double longitude, double latitude) {
        if (first) {
            path.moveTo(frame.x(longitude), frame.y(latitude));
        } else {
            path.lineTo(frame.x(longitude), frame.y(latitude));
        }
    }

    /** Visits each multiple of 360 that moves a part of these longitudes into the window. */
    private void forEachWrap(double west, double east, DoubleConsumer visitor) {
        for (int shift = firstWrap(east); west + shift <= frame.window().right(); shift += 360) {
            visitor.accept(shift);
        }
    }

    private int firstWrap(double east) {
        return 360 * (int) Math.ceil((frame.window().left() - east) / 360);
    }

    /** Returns a disk's radius as an angle at the centre of the Earth. */
    private static double angle(Disk disk) {
        return Math.min(180, Math.toDegrees(disk.radius() / Earth.RADIUS));
    }

    private static double south(Disk disk) {
        return Math.max(-90, disk.center(1) - angle(disk));
    }

    private static double north(Disk disk) {
        return Math.min(90, disk.center(1) + angle(disk));
    }

    /** Returns how far east of its centre a disk extends, which is 180 if it contains a pole. */
    private static double halfWidth(Disk disk) {
        return Math.abs(disk.center(1)) + angle(disk) > 90
                ? 180
                : Math.toDegrees(Math.asin(Math.min(1, sin(angle(disk)) / cos(disk.center(1)))));
    }

    /** How far east a disk reaches on one parallel, from the haversine formula. */
    private static double halfWidthAt(Disk disk, double latitude) {
        double left = Math.pow(sin(angle(disk) / 2), 2) - Math.pow(sin((latitude - disk.center(1)) / 2), 2);
        double haversine = left / (cos(disk.center(1)) * cos(latitude));
        return 2 * Math.toDegrees(Math.asin(Math.sqrt(Math.max(0, Math.min(1, haversine)))));
    }

    private static double sin(double degrees) {
        return Math.sin(Math.toRadians(degrees));
    }

    /** Returns the cosine, which rounding keeps above zero even at a pole. */
    private static double cos(double degrees) {
        return Math.cos(Math.toRadians(degrees));
    }
}
