package org.diskspanner.work;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Runs independent steps on all cores, a chunk at a time, with progress and cancellation. */
public final class Chunks {
    private static final int CHUNK = 256;

    private Chunks() {}

    /**
     * Runs steps {@code 0..count-1}. Each thread gets a worker of its own, which can so keep scratch space. When this
     * returns or throws, no step is running any more.
     */
    public static void inParallel(int count, Progress progress, Supplier<IntConsumer> workers) {
        AtomicInteger next = new AtomicInteger();
        AtomicReference<Throwable> failure = new AtomicReference<>();
        Runnable work = () -> {
            try {
                IntConsumer worker = workers.get();
                for (int from = next.getAndAdd(CHUNK); from < count; from = next.getAndAdd(CHUNK)) {
                    int to = Math.min(count, from + CHUNK);
                    for (int step = from; step < to; step++) {
                        worker.accept(step);
                    }
                    progress.advance(to - from);
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
                next.set(count);
            }
        };
        if (count <= CHUNK) {
            work.run();
        } else {
            int threads = Math.min(Runtime.getRuntime().availableProcessors(), 1 + count / CHUNK);
            IntStream.range(0, threads).parallel().forEach(thread -> work.run());
        }
        if (failure.get() instanceof RuntimeException e) {
            throw e;
        } else if (failure.get() instanceof Error e) {
            throw e;
        }
    }
}
