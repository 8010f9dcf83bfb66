package org.diskspanner.neo4j;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.LayerState;
import org.diskspanner.neo4j.kernel.TxWrites;
import org.jspecify.annotations.Nullable;

/**
 * What the plugin remembers of one open transaction. Neo4j does not tell when a transaction is rolled back before its
 * commit, so notes are held weakly, and must not refer to their transaction.
 */
public final class TxNotes {
    private static final Map<Object, TxNotes> ALL = Collections.synchronizedMap(new WeakHashMap<>());

    private final Map<LayerConfig, OwnWrites> ownWrites = new HashMap<>();
    private @Nullable LayerState defaultLayer;
    private boolean handled;

    private TxNotes() {}

    public static TxNotes of(TxWrites writes) {
        return ALL.computeIfAbsent(writes.key(), key -> new TxNotes());
    }

    static @Nullable TxNotes ifAny(TxWrites writes) {
        return ALL.get(writes.key());
    }

    static void discard(TxWrites writes) {
        ALL.remove(writes.key());
    }

    public OwnWrites ownWrites(LayerConfig config) {
        return ownWrites.computeIfAbsent(config, OwnWrites::new);
    }

    /** The empty stand-in for the default layer, if the transaction is to make that at its commit. */
    public @Nullable LayerState defaultLayer() {
        return defaultLayer;
    }

    public void makeDefaultLayer(LayerState standIn) {
        defaultLayer = standIn;
    }

    /** Whether the layers have been written for this transaction, so that the listener has nothing to do. */
    boolean isHandled() {
        return handled;
    }

    void setHandled() {
        handled = true;
    }
}
