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

    /** Takes the steps from one up to before another. */
    public interface Part {
        void run(int from, int to);
    }

    /** Like {@link #inParallel}, for steps that need something set up and closed around each part of this size. */
    public static void inParts(int count, int size, Part part) {
        run(count, size, () -> part);
    }

    /**
     * Runs steps {@code 0..count-1}. Each thread gets a worker of its own, which can so keep scratch space. When this
     * returns or throws, no step is running any more.
     */
    public static void inParallel(int count, Progress progress, Supplier<IntConsumer> workers) {
        run(count, CHUNK, () -> {
            IntConsumer worker = workers.get();
            return (from, to) -> {
                for (int step = from; step < to; step++) {
                    worker.accept(step);
                }
                progress.advance(to - from);
            };
        });
    }

    private static void run(int count, int size, Supplier<Part> workers) {
        AtomicInteger next = new AtomicInteger();
        AtomicReference<Throwable> failure = new AtomicReference<>();
        Runnable work = () -> {
            try {
                Part worker = workers.get();
                for (int from = next.getAndAdd(size); from < count; from = next.getAndAdd(size)) {
                    worker.run(from, Math.min(count, from + size));
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
                next.set(count);
            }
        };
        if (count <= size) {
            work.run();
        } else {
            int threads = Math.min(Runtime.getRuntime().availableProcessors(), 1 + count / size);
            IntStream.range(0, threads).parallel().forEach(thread -> work.run());
        }
        if (failure.get() instanceof RuntimeException e) {
            throw e;
        } else if (failure.get() instanceof Error e) {
            throw e;
        }
    }
}
