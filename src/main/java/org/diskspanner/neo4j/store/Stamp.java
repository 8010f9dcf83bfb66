package org.diskspanner.neo4j.store;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * What a layer's metadata says, but for the journal.
 *
 * @param node where it was read
 * @param version rises by one with each commit that changes the layer
 * @param writer a random number that the member which made the last such commit drew when it became the writer
 * @param space that of the latest disk, or null if there has been none
 * @param target the config whose edges are being added, if an alteration is under way
 */
public record Stamp(
        long node,
        Phase phase,
        long version,
        long writer,
        @Nullable Space space,
        LayerConfig config,
        @Nullable LayerConfig target,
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

    /** What else is so. */
    public enum Mark {
        /** There may be relationships of another config, so the layer owns its type even if it wants none. */
        SWEEPING,
        /** A user has deleted the node, and no disk has been written since. */
        REMADE,
        /** The node is in an earlier format. */
        OUTDATED
    }

    /** That of a new layer. */
    public static Stamp first(long node, Phase phase, LayerConfig config, @Nullable Space space) {
        return new Stamp(node, phase, 0, 0, space, config, null, Set.of());
    }

    public boolean has(Mark mark) {
        return marks.contains(mark);
    }

    /** Whether the relationships of the config's type are the layer's. */
    public boolean ownsType() {
        return config.construction().hasRelationships() || has(Mark.SWEEPING);
    }

    /** Whether an alteration has ended, one way or the other, and left relationships to remove. */
    public boolean awaitsSweep() {
        return has(Mark.SWEEPING) && target == null;
    }

    /** The stamp of the following commit, which keeps the space unless it is given one. */
    public Stamp next(long nextWriter, @Nullable Space nextSpace) {
        return new Stamp(
                        node,
                        phase,
                        version + 1,
                        nextWriter,
                        nextSpace == null ? space : nextSpace,
                        config,
                        target,
                        marks)
                .with(Mark.OUTDATED, false);
    }

    Stamp at(long otherNode) {
        return new Stamp(otherNode, phase, version, writer, space, config, target, marks);
    }

    public Stamp in(Phase nextPhase) {
        return new Stamp(node, nextPhase, version, writer, space, config, target, marks);
    }

    public Stamp with(Mark mark, boolean set) {
        if (has(mark) == set) {
            return this;
        }
        Set<Mark> changed = EnumSet.of(mark);
        changed.addAll(marks);
        changed.removeIf(other -> other == mark && !set);
        return new Stamp(node, phase, version, writer, space, config, target, changed);
    }

    /** Null takes the target away. */
    public Stamp headingFor(@Nullable LayerConfig nextTarget) {
        return new Stamp(node, phase, version, writer, space, config, nextTarget, marks);
    }

    /** For the commit that makes the target the config. */
    public Stamp switched() {
        return new Stamp(node, phase, version, writer, space, Objects.requireNonNull(target), null, marks);
    }
}
