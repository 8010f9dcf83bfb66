package org.diskspanner.neo4j.memory;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.neo4j.budget.HeapHolder;

/** Tells {@link HeapBudget} what the layers of one database hold, and frees their caches for it. */
final class LayersHeap implements HeapHolder {
    /** How long to wait for a job that has served its last {@code spanner.await} to release the layer. */
    private static final long JOB_END = TimeUnit.MILLISECONDS.toNanos(500);

    private final Supplier<List<OpenLayer>> layers;
    private final JobLocks jobLocks;

    LayersHeap(Supplier<List<OpenLayer>> layers, JobLocks jobLocks) {
        this.layers = layers;
        this.jobLocks = jobLocks;
    }

    @Override
    public long promisedBytes() {
        return sum(memory -> memory.heapBytes(LiveSpanner::promisedBytes) + memory.unbuiltComponentBytes());
    }

    @Override
    public long loadBytes() {
        return sum(LayerMemory::loadBytes);
    }

    @Override
    public long unreadBytes() {
        return sum(LayerMemory::unreadBytes);
    }

    private long sum(ToLongFunction<LayerMemory> bytes) {
        long sum = 0;
        for (OpenLayer layer : layers.get()) {
            LayerMemory memory = layer.memory();
            sum += memory == null ? 0 : bytes.applyAsLong(memory);
        }
        return sum;
    }

    /**
     * The caches are the spanner that a manual layer keeps for the next await, and whatever lazy components hold beyond
     * what one search needs.
     */
    @Override
    public void freeCaches() {
        long deadline = System.nanoTime() + JOB_END;
        for (OpenLayer layer : layers.get()) {
            LayerStatus status = layer.status();
            if (status.index() != null) {
                status.index().freeCaches();
            }
            if (status.spanner() != null
                    && status.config().isManual()
                    && !layer.activity().requests().anyWaiting()) {
                freeKeptSpanner(layer, deadline);
            }
        }
    }

    private void freeKeptSpanner(OpenLayer layer, long deadline) {
        long id = layer.metadataNode().id();
        SpannerHolder spanners = layer.spanners();
        if (spanners != null && jobLocks.tryLockUntil(id, deadline)) {
            try {
                spanners.freeKeptSpanner();
            } finally {
                jobLocks.unlock(id);
            }
        }
    }
}
