package org.diskspanner.picture;

import java.util.List;
import java.util.OptionalLong;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * The part of a layer that an SVG or GeoJSON document shows.
 *
 * @param name the layer's name, which may be any text
 * @param totalDisks how many disks the window holds, shown or not
 * @param totalEdges how many relationships those disks have, if that is known
 */
public record Selection(
        String name,
        Space space,
        List<ShownDisk> disks,
        List<ShownEdge> edges,
        List<Disk> route,
        long totalDisks,
        OptionalLong totalEdges) {
    /** A disk with the id of its component. */
    public record ShownDisk(Disk disk, long componentId) {}

    /** A stored relationship, in either direction. */
    public record ShownEdge(Disk from, Disk to) {}

    /** Reads the nodes of the shown disks while a document is written, so that their values are not all held at once. */
    public interface NodeSource {
        String elementId(Disk disk);

        /**
         * The values of the properties that the call has asked for, in that order, with null for a missing one. Arrays
         * come as lists, and a point as the list of its coordinates.
         */
        List<@Nullable Object> values(Disk disk);
    }
}
