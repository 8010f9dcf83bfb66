package org.diskspanner.neo4j.jobs;

import java.util.function.Consumer;
import java.util.function.Function;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.jspecify.annotations.Nullable;

/** Opens the transactions of one {@link Job} with the job's rights. */
final class JobTransactions {
    private final Database database;
    private final @Nullable Tx caller;
    private final Retries retries;
    private volatile boolean allRights;

    /** The transactions have the caller's rights and end with the caller. Without a caller, they have all rights. */
    JobTransactions(Database database, @Nullable Tx caller, Retries retries) {
        this.database = database;
        this.caller = caller;
        this.retries = retries;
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
        return retries.get(() -> once(work));
    }

    /** Runs work in a new transaction, without a retry. */
    <T> T once(Function<Tx, T> work) {
        try (Tx tx = allRights ? database.beginWithAllRightsFor(caller) : database.beginFor(caller)) {
            return work.apply(tx);
        }
    }
}
