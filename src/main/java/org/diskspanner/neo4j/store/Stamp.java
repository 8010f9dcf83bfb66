package org.diskspanner.neo4j.store;

import java.util.Locale;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * The part of a layer's metadata that changes.
 *
 * @param version rises by one with each commit that changes the layer
 * @param writer a random number of the memory that made the last such commit
 * @param space null until the first disk fixes it
 */
public record Stamp(
        Phase phase, long version, long writer, @Nullable Space space) {
    /** Only an online layer promises that its relationships are a spanner. */
    public enum Phase {
        BUILDING,
        ONLINE,
        DROPPING;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
