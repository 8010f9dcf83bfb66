package org.diskspanner.neo4j.memory;

import org.diskspanner.layer.Drift;
import org.diskspanner.layer.LayerState;
import org.jspecify.annotations.Nullable;

/** Waits for a layer's relationships of all commits so far, however many more commits there are meanwhile. */
public final class Backlog implements AutoCloseable {
    private final GuardedLayer layer;
    private @Nullable LayerState watched;
    private Drift.@Nullable Watch watch;

    public Backlog(GuardedLayer layer) {
        this.layer = layer;
    }

    /** False while the layer has no memory. A new memory has a drift of its own, which is then the one to wait for. */
    public boolean isWritten() {
        LayerState state = layer.state();
        if (state == null) {
            return false;
        }
        if (watch == null || state != watched) {
            close();
            watched = state;
            watch = layer.withDrift(state, Drift::watch);
        }
        return watch.isOver();
    }

    @Override
    public void close() {
        if (watch != null) {
            watch.cancel();
        }
    }
}
