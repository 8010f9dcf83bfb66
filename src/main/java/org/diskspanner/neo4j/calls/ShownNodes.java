package org.diskspanner.neo4j.calls;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.diskspanner.config.Point;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Disk;
import org.diskspanner.neo4j.kernel.NodeReader;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.picture.Selection.NodeSource;
import org.jspecify.annotations.Nullable;

/**
 * Reads the nodes that a picture shows, with the caller's rights and own writes. A node that has been deleted since its
 * disk was selected has no values.
 */
final class ShownNodes implements NodeSource {
    private final Tx tx;
    private final NodeReader reader;
    private final int count;

    ShownNodes(Tx tx, String label, List<String> properties) {
        this.tx = tx;
        this.reader = tx.nodeReader(label, properties);
        this.count = properties.size();
    }

    @Override
    public String elementId(Disk disk) {
        return tx.node(disk.id()).getElementId();
    }

    @Override
    public List<@Nullable Object> values(Disk disk) {
        tx.checkRunning();
        @Nullable Object[] values = count == 0 ? null : reader.read(disk.id());
        return values == null
                ? Collections.nCopies(count, null)
                : Arrays.stream(values).map(ShownNodes::plain).toList();
    }

    /** The text of the first property, or an empty one if there is none. */
    String label(Disk disk) {
        Object value = count == 0 ? null : values(disk).get(0);
        return value == null ? "" : value.toString();
    }

    private static @Nullable Object plain(@Nullable Object value) {
        List<?> list = Text.asList(DiskReader.plain(value) instanceof Point point ? point.coordinates() : value);
        return list == null ? value : list.stream().map(ShownNodes::plain).toList();
    }
}
