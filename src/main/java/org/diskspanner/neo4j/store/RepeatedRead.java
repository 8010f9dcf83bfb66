package org.diskspanner.neo4j.store;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/** Reads committed nodes in several rounds, and keeps the latest result for each node. It is not thread-safe. */
public final class RepeatedRead {
    private final LongHashSet nodes = new LongHashSet();
    private final Map<Long, NodeChange> changes = new HashMap<>();
    private final Map<Long, String> malformed = new TreeMap<>();
    private @Nullable Space space;

    /** If the space is null, the first disk that is read decides it. */
    public RepeatedRead(@Nullable Space space) {
        this.space = space;
    }

    public void read(Database database, LayerConfig config, LongHashSet more, Progress progress) {
        nodes.addAll(more);
        long[] ids = more.toArray();
        Arrays.sort(ids);
        database.awaitApplied();
        try (Tx tx = database.begin()) {
            DiskReader reader = new DiskReader(tx, config, space);
            for (int i = 0; i < ids.length; i++) {
                NodeChange change = reader.tryRead(ids[i], malformed);
                if (change != null) {
                    changes.put(ids[i], change);
                }
                if (i % 1024 == 0) {
                    progress.checkCancelled();
                }
            }
            space = reader.space();
        }
    }

    /** All nodes that it has been asked to read. */
    public LongHashSet nodes() {
        return nodes;
    }

    public @Nullable Space space() {
        return space;
    }

    /** What each node was when it was last read. Throws {@link BadInputException} if one was malformed then. */
    public List<NodeChange> changes() {
        DiskScan.checkNone(malformed);
        return List.copyOf(changes.values());
    }
}
