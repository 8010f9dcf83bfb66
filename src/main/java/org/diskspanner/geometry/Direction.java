package org.diskspanner.geometry;

import java.util.Locale;

/** Whose radius decides whether a hop leads from one disk to another. */
public enum Direction {
    /** Both radii, as the space's {@link Meet} says. Every hop then leads both ways. */
    UNDIRECTED,
    /** A hop leads from a disk to the centres that it contains. */
    OUTGOING,
    /** A hop leads from a disk to the disks that contain its centre. */
    INCOMING;

    /** The direction that has the same hops, each turned round. */
    public Direction reversed() {
        return this == UNDIRECTED ? this : this == OUTGOING ? INCOMING : OUTGOING;
    }

    /** The value of the config key {@code direction}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
