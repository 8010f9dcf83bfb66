package org.diskspanner.neo4j.store;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Space;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Stamp.Mark;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/** A {@link Stamp} as the properties of a metadata node. {@code docs/storage.md} describes them. */
final class StampFormat {
    static final String SWEEPING = "spannerSweeping";

    private static final String VERSION = "spannerVersion";
    private static final String WRITER = "spannerWriter";
    private static final String SPACE = "spannerSpace";
    private static final Map<Mark, String> MARKS = Map.of(Mark.SWEEPING, SWEEPING, Mark.REMADE, "spannerRemade");

    /** All that {@link #read} needs of a node in the newest format. */
    static final List<String> KEYS = Stream.concat(
                    Stream.of(
                            StoredConfig.FORMAT,
                            Metadata.ID,
                            Metadata.PHASE,
                            VERSION,
                            WRITER,
                            SPACE,
                            StoredConfig.CONFIG,
                            StoredConfig.TARGET),
                    MARKS.values().stream())
            .toList();

    private record Decoded(Object text, LayerConfig config) {}

    /** A stamp is read at every commit, and its config seldom changes. */
    private volatile @Nullable Decoded last;

    /** Throws {@link BadInputException} if the node is damaged, or newer than this release. */
    Stamp read(Node node, Map<String, Object> found) {
        Object format = found.get(StoredConfig.FORMAT);
        boolean outdated = !Objects.equals(format, StoredConfig.NEWEST_FORMAT) && StoredConfig.isOutdated(format);
        Map<String, Object> values = outdated ? OldFormats.upgrade(node.getAllProperties()) : found;
        Set<Mark> marks = outdated ? EnumSet.of(Mark.OUTDATED) : EnumSet.noneOf(Mark.class);
        MARKS.forEach((mark, key) -> {
            if (values.containsKey(key)) {
                marks.add(mark);
            }
        });
        LayerConfig config = config(values.getOrDefault(StoredConfig.CONFIG, ""));
        LayerConfig target = values.containsKey(StoredConfig.TARGET)
                ? StoredConfig.decodeOwn(values.get(StoredConfig.TARGET))
                : null;
        try {
            return new Stamp(
                    Tx.idOf(node),
                    Phase.valueOf(String.valueOf(values.get(Metadata.PHASE)).toUpperCase(Locale.ROOT)),
                    (Long) Objects.requireNonNull(values.get(VERSION)),
                    (Long) Objects.requireNonNull(values.get(WRITER)),
                    values.get(SPACE) instanceof String space ? decode(space, config.meet()) : null,
                    config,
                    target,
                    marks);
        } catch (RuntimeException e) {
            List<String> shown = Stream.of(Metadata.PHASE, VERSION, WRITER, SPACE)
                    .map(key -> key + " = " + Text.show(values.get(key)))
                    .toList();
            throw new BadInputException("The metadata in node " + Tx.idOf(node)
                    + " is damaged, or newer than this release: " + String.join(", ", shown) + ".");
        }
    }

    private LayerConfig config(Object text) {
        Decoded known = last;
        if (known == null || !known.text().equals(text)) {
            known = new Decoded(text, StoredConfig.decodeOwn(text));
            last = known;
        }
        return known.config();
    }

    /** Writes what differs from the old stamp, or all if there is none, and always the version. */
    static void write(Node node, @Nullable Stamp old, Stamp stamp) {
        node.setProperty(VERSION, stamp.version());
        Change change = new Change(node, old, stamp);
        change.write(Metadata.PHASE, Stamp::phase, Phase::toString);
        change.write(WRITER, Stamp::writer, writer -> writer);
        change.write(SPACE, Stamp::space, StampFormat::encode);
        change.write(StoredConfig.CONFIG, Stamp::config, StoredConfig::encode);
        change.write(StoredConfig.TARGET, Stamp::target, StoredConfig::encode);
        MARKS.forEach((mark, key) -> change.write(key, each -> each.has(mark) ? mark : null, set -> true));
    }

    private record Change(Node node, @Nullable Stamp old, Stamp stamp) {
        <T> void write(String key, Function<Stamp, @Nullable T> part, Function<T, Object> encode) {
            T value = part.apply(stamp);
            if (Objects.equals(value, old == null ? null : part.apply(old))) {
                return;
            }
            if (value == null) {
                node.removeProperty(key);
            } else {
                node.setProperty(key, encode.apply(value));
            }
        }
    }

    private static String encode(Space space) {
        return space instanceof Earth ? "wgs-84" : (space instanceof Cubes ? "cubes-" : "balls-") + space.dimensions();
    }

    private static Space decode(String space, Meet meet) {
        if (space.equals("wgs-84")) {
            return new Earth(meet);
        }
        int dimensions = Integer.parseInt(space.substring(space.indexOf('-') + 1));
        Space decoded = space.startsWith("cubes-") ? new Cubes(dimensions, meet) : new Balls(dimensions, meet);
        if (!encode(decoded).equals(space)) {
            throw new IllegalArgumentException(space);
        }
        return decoded;
    }
}
