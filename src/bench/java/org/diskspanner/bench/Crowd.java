package org.diskspanner.bench;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.diskspanner.neo4j.kernel.Refusal;

/** Clients that each repeat one step, all at once, for some seconds. */
final class Crowd {
    /** One client's steps: how long those took that succeeded, and how many failed. */
    static final class Tally {
        final Times times = new Times();
        int done;
        int failed;
    }

    private Crowd() {}

    static List<Tally> run(double seconds, List<Runnable> steps) {
        long end = System.nanoTime() + (long) (seconds * 1e9);
        return run(() -> System.nanoTime() < end, steps);
    }

    static List<Tally> run(BooleanSupplier going, List<Runnable> steps) {
        return steps.stream()
                .map(step -> CompletableFuture.supplyAsync(() -> repeat(going, step), task -> new Thread(task).start()))
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .toList();
    }

    private static Tally repeat(BooleanSupplier going, Runnable step) {
        Tally tally = new Tally();
        while (going.getAsBoolean()) {
            try {
                tally.times.run(step);
                tally.done++;
            } catch (RuntimeException e) {
                if (!Refusal.isTransient(e)) {
                    throw e;
                }
                tally.failed++;
            }
        }
        return tally;
    }
}
