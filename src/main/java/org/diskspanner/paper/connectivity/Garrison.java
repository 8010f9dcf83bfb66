package org.diskspanner.paper.connectivity;

import org.diskspanner.geometry.Box;
import org.diskspanner.paper.index.IntersectionIndex;
import org.diskspanner.query.ComponentIds;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * The disks that are stored in one quadtree cell, which the paper calls that cell's garrison. They all meet each other,
 * so they form one vertex of the {@link ProxyGraph}.
 */
final class Garrison {
    /** The heap of an empty garrison. */
    static final long BYTES = HeapSizes.instance(Garrison.class) + IntersectionIndex.bytes(0, 0);

    final GarrisonNode node;
    final int vertex;
    final IntersectionIndex index;

    /** The matchings with garrisons that are high enough to cover this one. Kept by {@link GarrisonMatchings}. */
    PerimeterMatching[] perimeterMatchings = PerimeterMatching.NONE;

    /** The number of its disks, plus those of the components under its marks. Kept by {@link ProxyComponents}. */
    int weight;

    /** The id of its disks and of those under its marks. Kept by {@link GarrisonIds}. */
    long id = ComponentIds.NONE;

    /** The head of the list of the nodes on which it has the first mark. Kept by {@link GarrisonIds}. */
    @Nullable
    GarrisonNode firstCovered;

    Garrison(GarrisonNode node, int vertex, IntersectionIndex index) {
        this.node = node;
        this.vertex = vertex;
        this.index = index;
    }

    int level() {
        return node.level();
    }

    double maxRadius() {
        Box bounds = index.bounds();
        return bounds == null ? 0 : bounds.maxRadius();
    }
}
