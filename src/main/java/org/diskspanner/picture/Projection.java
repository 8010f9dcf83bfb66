package org.diskspanner.picture;

import java.util.List;
import org.diskspanner.config.Window;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Region;
import org.jspecify.annotations.Nullable;

/**
 * Turns the disks of one space into SVG path data, in pixels. As a {@link Region}, it holds every disk that is at least
 * partly in the picture.
 */
public sealed interface Projection extends Region permits FlatProjection, EquirectangularProjection {
    /**
     * Returns the projection that shows a window, or all the disks if the window is null. Throws
     * {@code BadInputException} if the window does not suit the space.
     */
    static Projection of(Space space, List<Disk> disks, @Nullable Window window, int width) {
        if (window == null) {
            return of(
                    space,
                    space.isEarth() ? EquirectangularProjection.around(disks) : FlatProjection.around(disks),
                    width);
        }
        return of(space, space.isEarth() ? window.geographic() : window.flat(), width);
    }

    /** Returns the projection of a window that needs no check. Across the date line, its right edge is beyond 180. */
    static Projection of(Space space, Window window, int width) {
        return space.isEarth()
                ? new EquirectangularProjection(window, width)
                : new FlatProjection(window, space, width);
    }

    Frame frame();

    /** Where a disk's centre is drawn. That may be outside the picture. */
    Position pixelOf(Disk disk);

    void outline(Disk disk, PathData path);

    /** Draws the shortest line between two centres. From a disk to itself, that is a dot. */
    void line(Disk from, Disk to, PathData path);
}
