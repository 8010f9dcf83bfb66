package org.diskspanner.work;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * Runs independent steps in parallel, a chunk at a time, with progress and cancellation.
 *
 * <p>The calling thread takes chunks itself, and helper threads join it as they become free. All calls in the JVM share
 * the helpers, of which there is one fewer than the {@linkplain #limitThreads limit}. A call never waits for a helper
 * to become free, so calls may be nested, and a step must not wait for another step to begin.
 */
public final class Chunks {
    private static final int CHUNK = 256;

    @SuppressWarnings("ErroneousThreadPoolConstructorChecker") // the core size is the limit, which limitThreads sets
    private static final ThreadPoolExecutor HELPERS =
            new ThreadPoolExecutor(0, Integer.MAX_VALUE, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                Thread thread = new Thread(task, "disk-spanner-helper");
                thread.setDaemon(true);
                return thread;
            });

    static {
        HELPERS.allowCoreThreadTimeOut(true);
        limitThreads(Runtime.getRuntime().availableProcessors());
    }

    private Chunks() {}

    /** Sets the most threads that a call uses, the caller's included. Until then, it is the number of processors. */
    public static void limitThreads(int threads) {
        HELPERS.setCorePoolSize(threads - 1);
    }

    /** Runs the steps {@code from..to-1}. */
    public interface RangeTask {
        void run(int from, int to);
    }

    /**
     * Runs the steps {@code 0..count-1} in ranges of the given size, for work that sets something up around each range.
     * When this returns or throws, no step is running any more.
     */
    public static void inParts(int count, int size, RangeTask part) {
        run(count, size, goesOn -> part);
    }

    /**
     * Runs steps {@code 0..count-1}. Each thread gets a worker of its own, which can so keep scratch space. When this
     * returns or throws, no step is running any more.
     */
    public static void inParallel(int count, Progress progress, Supplier<IntConsumer> workers) {
        run(count, CHUNK, goesOn -> {
            IntConsumer worker = workers.get();
            return (from, to) -> {
                for (int step = from; step < to; step++) {
                    worker.accept(step);
                }
                progress.advance(to - from);
            };
        });
    }

    /** The share of one worker in some long work. */
    public interface WorkerTask {
        /** {@code goesOn} turns false once another worker has thrown. */
        void run(int worker, BooleanSupplier goesOn);
    }

    /**
     * Runs a task for each of the workers {@code 0..count-1}, at the same time as far as helpers are free. When this
     * returns or throws, no task is running any more.
     */
    public static void onWorkers(int count, WorkerTask task) {
        run(count, 1, goesOn -> (worker, next) -> task.run(worker, goesOn));
    }

    /** Each thread gets its task from {@code workers}, with a test that turns false once any step has thrown. */
    private static void run(int count, int size, Function<BooleanSupplier, RangeTask> workers) {
        AtomicInteger next = new AtomicInteger();
        AtomicReference<Throwable> failure = new AtomicReference<>();
        Runnable work = () -> {
            try {
                RangeTask worker = workers.apply(() -> failure.get() == null);
                for (int from = next.getAndAdd(size); from < count; from = next.getAndAdd(size)) {
                    worker.run(from, Math.min(count, from + size));
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
                next.set(count);
            }
        };
        int helpers = Math.min(HELPERS.getCorePoolSize(), (count - 1) / size);
        if (helpers > 0) {
            runWithHelpers(work, helpers);
        } else {
            work.run();
        }
        if (failure.get() instanceof RuntimeException e) {
            throw e;
        } else if (failure.get() instanceof Error e) {
            throw e;
        }
    }

    /** Runs the work on this thread and on each helper that starts before it is done, and waits for those helpers. */
    private static void runWithHelpers(Runnable work, int helpers) {
        Phaser running = new Phaser(1);
        Runnable help = () -> {
            // The phaser terminates when its last party leaves, and then refuses to register another.
            if (running.register() >= 0) {
                try {
                    work.run();
                } finally {
                    running.arriveAndDeregister();
                }
            }
        };
        try {
            for (int i = 0; i < helpers; i++) {
                HELPERS.execute(help);
            }
            work.run();
        } finally {
            HELPERS.getQueue().removeIf(queued -> queued == help);
            running.awaitAdvance(running.arriveAndDeregister());
        }
    }
}
