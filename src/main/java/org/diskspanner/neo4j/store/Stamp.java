package org.diskspanner.neo4j.store;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * The part of a layer's metadata that changes.
 *
 * @param node where it was read
 * @param version rises by one with each commit that changes the layer
 * @param writer a random number of the memory that made the last such commit
 * @param space null until the first disk fixes it
 * @param configVersion rises by one with each change of the config
 */
public record Stamp(
        long node,
        Phase phase,
        long version,
        long writer,
        @Nullable Space space,
        long configVersion,
        Set<Mark> marks) {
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

    /** Work that is under way. */
    public enum Mark {
        /** The edges of another config are being added. */
        ALTERING,
        /** There may be relationships of another config, so the layer owns its type even if it wants none. */
        SWEEPING,
        /** The node was written by format 1, which had no seal. */
        UNSEALED
    }

    public boolean has(Mark mark) {
        return marks.contains(mark);
    }

    /** The stamp of the following commit. */
    public Stamp next(long nextWriter, @Nullable Space nextSpace) {
        return new Stamp(node, phase, version + 1, nextWriter, nextSpace, configVersion, marks)
                .with(Mark.UNSEALED, false);
    }

    public Stamp in(Phase nextPhase) {
        return new Stamp(node, nextPhase, version, writer, space, configVersion, marks);
    }

    public Stamp with(Mark mark, boolean set) {
        if (has(mark) == set) {
            return this;
        }
        Set<Mark> changed = EnumSet.of(mark);
        changed.addAll(marks);
        changed.removeIf(other -> other == mark && !set);
        return new Stamp(node, phase, version, writer, space, configVersion, changed);
    }

    /** For the commit that changes the config. */
    public Stamp reconfigured() {
        return new Stamp(node, phase, version, writer, space, configVersion + 1, marks).with(Mark.ALTERING, false);
    }
}
