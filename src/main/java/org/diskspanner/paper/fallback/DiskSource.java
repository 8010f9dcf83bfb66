package org.diskspanner.paper.fallback;

import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;

/** A set of disks that somebody else keeps. Each call visits the disks that it has at that time. */
@FunctionalInterface
public interface DiskSource {
    void forEach(Consumer<Disk> visitor);
}
