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
import org.diskspanner.neo4j.store.LayerMetadata.Flag;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/** A {@link LayerMetadata} as the properties of a metadata node. {@code docs/storage.md} describes them. */
final class MetadataFormat {
    static final String SWEEPING = "spannerSweeping";

    private static final String VERSION = "spannerVersion";
    private static final String WRITER = "spannerWriter";
    private static final String SPACE = "spannerSpace";
    private static final Map<Flag, String> FLAGS = Map.of(Flag.SWEEPING, SWEEPING, Flag.REMADE, "spannerRemade");

    /** All that {@link #read} needs of a node in the newest format. */
    static final List<String> KEYS = Stream.concat(
                    Stream.of(
                            StoredConfig.FORMAT,
                            MetadataNode.ID,
                            MetadataNode.PHASE,
                            VERSION,
                            WRITER,
                            SPACE,
                            StoredConfig.CONFIG,
                            StoredConfig.TARGET),
                    FLAGS.values().stream())
            .toList();

    private record Decoded(Object text, LayerConfig config) {}

    /** Metadata is read at every commit, and its config seldom changes. */
    private volatile @Nullable Decoded last;

    /** Throws {@link BadInputException} if the node is damaged, or newer than this release. */
    LayerMetadata read(Node node, Map<String, Object> found) {
        Object format = found.get(StoredConfig.FORMAT);
        boolean outdated = !Objects.equals(format, StoredConfig.NEWEST_FORMAT) && StoredConfig.isOutdated(format);
        Map<String, Object> values = outdated ? OldFormats.upgrade(node.getAllProperties()) : found;
        Set<Flag> flags = outdated ? EnumSet.of(Flag.OUTDATED) : EnumSet.noneOf(Flag.class);
        FLAGS.forEach((flag, key) -> {
            if (values.containsKey(key)) {
                flags.add(flag);
            }
        });
        LayerConfig config = config(values.getOrDefault(StoredConfig.CONFIG, ""));
        LayerConfig target = values.containsKey(StoredConfig.TARGET)
                ? StoredConfig.decodeOwn(values.get(StoredConfig.TARGET))
                : null;
        try {
            return new LayerMetadata(
                    Tx.idOf(node),
                    Phase.valueOf(String.valueOf(values.get(MetadataNode.PHASE)).toUpperCase(Locale.ROOT)),
                    (Long) Objects.requireNonNull(values.get(VERSION)),
                    (Long) Objects.requireNonNull(values.get(WRITER)),
                    values.get(SPACE) instanceof String space ? decode(space, config.meet()) : null,
                    config,
                    target,
                    flags);
        } catch (RuntimeException e) {
            List<String> shown = Stream.of(MetadataNode.PHASE, VERSION, WRITER, SPACE)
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

    /** Writes what differs from the old metadata, or all if there is none, and always the version. */
    static void write(Node node, @Nullable LayerMetadata old, LayerMetadata metadata) {
        node.setProperty(VERSION, metadata.version());
        Change change = new Change(node, old, metadata);
        change.write(MetadataNode.PHASE, LayerMetadata::phase, Phase::toString);
        change.write(WRITER, LayerMetadata::writer, writer -> writer);
        change.write(SPACE, LayerMetadata::space, MetadataFormat::encode);
        change.write(StoredConfig.CONFIG, LayerMetadata::config, StoredConfig::encode);
        change.write(StoredConfig.TARGET, LayerMetadata::target, StoredConfig::encode);
        FLAGS.forEach((flag, key) -> change.write(key, each -> each.has(flag) ? flag : null, set -> true));
    }

    private record Change(Node node, @Nullable LayerMetadata old, LayerMetadata metadata) {
        <T> void write(String key, Function<LayerMetadata, @Nullable T> part, Function<T, Object> encode) {
            T value = part.apply(metadata);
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
        if (space instanceof Earth) {
            return "wgs-84";
        }
        if (space instanceof Cubes) {
            return "cubes-" + space.dimensions();
        }
        if (space instanceof Balls) {
            return "balls-" + space.dimensions();
        }
        throw new IllegalArgumentException("The stored format has no name for the space " + space);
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
