package org.diskspanner.picture;

import java.util.List;
import org.diskspanner.config.Window;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/** How the disks of one space appear in a picture. Shapes come out as SVG path data, in pixels. */
public sealed interface Projection permits FromAbove, WorldMap {
    /** Shows the window, or all the disks if there is none. Throws {@code BadInputException} for a wrong window. */
    static Projection of(Space space, List<Disk> disks, @Nullable Window window, int width) {
        return space instanceof Earth
                ? new WorldMap(window == null ? WorldMap.around(disks) : window.geographic(), width)
                : new FromAbove(window == null ? FromAbove.around(disks) : window.flat(), space, width);
    }

    Frame frame();

    /** False only if no part of the disk is in the picture. */
    boolean shows(Disk disk);

    /** False only if {@link #shows} is false for every disk in the box. */
    boolean mayShow(Box box);

    /** The disks that it {@link #shows}, near ones together. Parts of the layer far from the window cost nothing. */
    default List<Disk> shown(DiskSnapshot snapshot) {
        return snapshot.select(this::mayShow, this::shows);
    }

    void outline(Disk disk, PathData path);

    /** The shortest line between two centres. From a disk to itself, that is a dot. */
    void line(Disk from, Disk to, PathData path);
}
