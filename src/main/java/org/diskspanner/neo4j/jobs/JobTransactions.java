package org.diskspanner.neo4j.jobs;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/** Opens the transactions of one {@link Job} with the job's rights, and retries those that fail for a passing cause. */
final class JobTransactions {
    /** How often a transaction is tried that fails for a transient reason, such as a deadlock. */
    private static final int TRIES = 50;

    private final Database database;
    private final @Nullable Tx caller;
    private final Progress progress;
    private volatile boolean allRights;

    /** The transactions have the caller's rights and end with the caller. Without a caller, they have all rights. */
    JobTransactions(Database database, @Nullable Tx caller, Progress progress) {
        this.database = database;
        this.caller = caller;
        this.progress = progress;
    }

    /** Gives all rights to the transactions of a part of the job. They still end with the caller. */
    void withAllRights(Runnable part) {
        allRights = true;
        try {
            part.run();
        } finally {
            allRights = false;
        }
    }

    /** Runs work in a new transaction, which the work must commit itself. Retries after a transient failure. */
    void run(Consumer<Tx> work) {
        get(tx -> {
            work.accept(tx);
            return tx;
        });
    }

    /** Like {@link #run}, for work with a result. */
    <T> T get(Function<Tx, T> work) {
        return get(work, () -> false);
    }

    /**
     * Like {@link #get(Function)}, for work that can be made smaller.
     *
     * @param shrink is called when the work has passed a limit of Neo4j's on memory. False if it is as small as can be.
     */
    <T> T get(Function<Tx, T> work, BooleanSupplier shrink) {
        for (int failures = 0; ; ) {
            progress.checkCancelled();
            try (Tx tx = allRights ? database.beginWithAllRightsFor(caller) : database.beginFor(caller)) {
                return work.apply(tx);
            } catch (RuntimeException e) {
                progress.checkCancelled();
                if (Refusal.isOutOfMemory(e)
                        ? !shrink.getAsBoolean()
                        : (!Refusal.isTransient(e) || ++failures == TRIES)) {
                    throw e;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(
                        ThreadLocalRandom.current().nextInt(1 + 5 * failures)));
            }
        }
    }
}
