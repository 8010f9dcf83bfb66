package org.diskspanner.layer;

import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/**
 * What a node now is to a layer: a disk, incomplete (labelled, but no disk yet), or nothing.
 *
 * @param disk its slot has no meaning yet
 */
public record NodeChange(
        long id, boolean labelled, @Nullable Disk disk) {
    public static NodeChange gone(long id) {
        return new NodeChange(id, false, null);
    }

    public boolean isIncomplete() {
        return labelled && disk == null;
    }
}
