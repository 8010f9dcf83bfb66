package org.diskspanner.neo4j.commit;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.LongPredicate;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.memory.UncommittedDisks;
import org.jspecify.annotations.Nullable;

/**
 * The plugin's state for one open transaction. Neo4j sends no event for a rollback before the commit has begun, so
 * memos are kept in a map with weak keys. A memo must therefore not refer to its transaction, unless that transaction
 * is about to commit. A single memo is not thread-safe.
 */
public final class TransactionMemo {
    private static final Map<Object, TransactionMemo> ALL = Collections.synchronizedMap(new WeakHashMap<>());

    private final Map<LayerConfig, UncommittedDisks> uncommitted = new HashMap<>();
    private @Nullable DiskIndex defaultLayer;
    private final Set<Long> lockedLayers = new HashSet<>();

    /** How many of the transaction's writes the plugin has dealt with, or -1. */
    private long handledWrites = -1;

    private boolean changesMetadata;

    private final Map<Long, LongPredicate> writtenNodes = new HashMap<>();

    private TransactionMemo() {}

    public static TransactionMemo of(WriteSet writes) {
        return ALL.computeIfAbsent(writes.key(), key -> new TransactionMemo());
    }

    static @Nullable TransactionMemo ifAny(WriteSet writes) {
        return ALL.get(writes.key());
    }

    /** Frees the memo of a transaction that has ended. */
    public static void discard(WriteSet writes) {
        TransactionMemo memo = ALL.remove(writes.key());
        if (memo != null) {
            memo.uncommitted.values().forEach(UncommittedDisks::close);
        }
    }

    public UncommittedDisks uncommitted(LayerConfig config) {
        return uncommitted.computeIfAbsent(config, UncommittedDisks::new);
    }

    /** An empty index for the default layer, if the transaction is to create that layer at its commit. */
    public @Nullable DiskIndex defaultLayer() {
        return defaultLayer;
    }

    public void makeDefaultLayer(DiskIndex empty) {
        defaultLayer = empty;
    }

    /** Whether the plugin has written the layers for this transaction, so that the listener must not do it again. */
    boolean isHandled() {
        return handledWrites >= 0;
    }

    /** Whether another listener has written to the transaction since {@link #setHandled}. */
    boolean hasOtherWrites(WriteSet writes) {
        return writes.writeCount() != handledWrites;
    }

    boolean changesMetadata() {
        return changesMetadata;
    }

    /** Declares that the plugin has dealt with all writes so far. */
    public void setHandled(boolean withMetadata, WriteSet writes) {
        handledWrites = writes.writeCount();
        changesMetadata = withMetadata;
    }

    /** Stores a batch's test of whether a node's relationships in a layer are still as the batch wrote them. */
    public void setWrittenNodes(long layerId, LongPredicate isAsWritten) {
        writtenNodes.put(layerId, isAsWritten);
    }

    LongPredicate writtenNodes(long layerId) {
        return writtenNodes.getOrDefault(layerId, node -> false);
    }

    /** The ids of the layers that {@code spanner.lock} has locked. */
    Set<Long> lockedLayers() {
        return lockedLayers;
    }
}
