package org.diskspanner.config;

import java.util.Locale;

/** How a layer is kept. */
public enum Construction {
    CONE,
    /** The smallest spanner. */
    GREEDY,
    /** The paper's spanner. */
    QUADTREE,
    /** The paper's connectivity structure. */
    CONNECTIVITY;

    public boolean hasRelationships() {
        return this != CONNECTIVITY;
    }

    /** Whether the same disks give the same edges, whatever the order of updates. */
    public boolean isCanonical() {
        return this != QUADTREE;
    }

    /** The paper's constructions are Cartesian, and need the range of the radii. */
    public boolean usesCells() {
        return this == QUADTREE || this == CONNECTIVITY;
    }

    /** The word in the config. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
