package org.diskspanner.bench;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.Arrays;
import java.util.function.Supplier;

/** The durations of the runs of one piece of work, in seconds. */
final class Times {
    private final DoubleArrayList seconds = new DoubleArrayList();

    /** One run, on a clean heap. */
    static Times of(Runnable work) {
        Times times = new Times();
        times.runOnCleanHeap(work);
        return times;
    }

    /** Collects the garbage first, which is not timed. */
    void runOnCleanHeap(Runnable work) {
        System.gc();
        run(work);
    }

    void run(Runnable work) {
        get(() -> {
            work.run();
            return true;
        });
    }

    <T> T get(Supplier<T> work) {
        long start = System.nanoTime();
        T result = work.get();
        add((System.nanoTime() - start) / 1e9);
        return result;
    }

    /** Adds the seconds of a run that was timed elsewhere. */
    void add(double duration) {
        seconds.add(duration);
    }

    /** Forgets the runs so far, which were the warm-up. */
    void reset() {
        seconds.clear();
    }

    double mean() {
        return Arrays.stream(seconds.toArray()).average().orElseThrow();
    }

    double meanMillis() {
        return mean() * 1e3;
    }

    double quantile(double part) {
        double[] sorted = seconds.toArray();
        Arrays.sort(sorted);
        return sorted[(int) Math.ceil(part * sorted.length) - 1];
    }

    String p99() {
        return Table.duration(quantile(0.99));
    }

    /** How many times as long this takes as the other, by their means. */
    double over(Times other) {
        return mean() / other.mean();
    }

    /** The mean. */
    @Override
    public String toString() {
        return Table.duration(mean());
    }
}
