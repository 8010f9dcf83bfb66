package org.diskspanner.picture;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.diskspanner.config.Window;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;

/** Draws a flat space by its first two coordinates. In one dimension, intervals are drawn as squares on the x axis. */
final class FlatProjection implements Projection {
    private final Frame frame;
    private final boolean cubes;
    private final boolean oneDimensional;

    FlatProjection(Window window, Space space, int width) {
        this.frame = new Frame(window, 1, width);
        this.cubes = !space.isRound();
        this.oneDimensional = space.dimensions() == 1;
    }

    /** Returns a window that shows all of these disks, with a margin. */
    static Window around(List<Disk> disks) {
        double left = -largest(disks, disk -> disk.radius() - disk.position(0));
        double bottom = -largest(disks, disk -> disk.radius() - y(disk));
        double right = largest(disks, disk -> disk.radius() + disk.position(0));
        double top = largest(disks, disk -> disk.radius() + y(disk));
        double size = Math.max(right - left, top - bottom);
        double relative = size > Tolerances.UNDERFLOW ? size / 50 : 1;
        double margin = Math.max(relative, 4 * Math.ulp(Math.abs(left) + Math.abs(bottom)));
        return new Window(left - margin, bottom - margin, right + margin, top + margin);
    }

    private static double largest(List<Disk> disks, ToDoubleFunction<Disk> value) {
        return disks.stream().mapToDouble(value).max().orElse(0);
    }

    private static double y(Disk disk) {
        return Position.of(disk).y();
    }

    @Override
    public Frame frame() {
        return frame;
    }

    @Override
    public boolean holds(Disk disk) {
        double x = disk.position(0);
        return frame.overlaps(x - disk.radius(), y(disk) - disk.radius(), x + disk.radius(), y(disk) + disk.radius());
    }

    @Override
    public boolean mayHoldAny(Box box) {
        double radius = box.maxRadius();
        double bottom = oneDimensional ? 0 : box.low(1);
        double top = oneDimensional ? 0 : box.high(1);
        return frame.overlaps(box.low(0) - radius, bottom - radius, box.high(0) + radius, top + radius);
    }

    /** Tests whether all centres are in the window, as an overlap with the box's low and high bounds swapped. */
    @Override
    public boolean holdsAll(Box box) {
        return frame.overlaps(
                box.high(0), oneDimensional ? 0 : box.high(1), box.low(0), oneDimensional ? 0 : box.low(1));
    }

    @Override
    public Position pixelOf(Disk disk) {
        return new Position(frame.x(disk.position(0)), frame.y(y(disk)));
    }

    @Override
    public void outline(Disk disk, PathData path) {
        double x = frame.x(disk.position(0));
        double y = frame.y(y(disk));
        double radius = frame.yLength(disk.radius());
        if (cubes) {
            path.rectangle(x - radius, y - radius, x + radius, y + radius);
        } else {
            path.ellipse(x, y, radius, radius);
        }
    }

    @Override
    public void line(Disk from, Disk to, PathData path) {
        path.moveTo(frame.x(from.position(0)), frame.y(y(from)));
        path.lineTo(frame.x(to.position(0)), frame.y(y(to)));
    }
}
