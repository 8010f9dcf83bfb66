package org.diskspanner.neo4j.kernel;

import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.database.readonly.DatabaseReadOnlyChecker;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.internal.kernel.api.connectioninfo.ClientConnectionInfo;
import org.neo4j.internal.kernel.api.security.LoginContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.availability.DatabaseAvailabilityGuard;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.internal.event.GlobalTransactionEventListeners;
import org.neo4j.logging.Log;
import org.neo4j.logging.internal.LogService;
import org.neo4j.storageengine.api.StoreIdProvider;
import org.neo4j.storageengine.api.TransactionIdStore;

/**
 * One Neo4j database, with the internal services that the plugin needs: transactions, the progress of commits,
 * settings, listeners and the log. Any thread may call any method.
 */
public final class Database {
    private static final int MAX_TRIES = 32;

    private final GraphDatabaseAPI api;
    private final TransactionIdStore ids;
    private final DatabaseAvailabilityGuard availability;
    private final GlobalTransactionEventListeners listeners;
    private final Log log;
    private final StoreIdProvider store;
    private final Config config;
    private final DatabaseReadOnlyChecker readOnly;

    /** For each open transaction that works on behalf of a caller, the caller's transaction. */
    private final Map<Tx, Tx> callers = new ConcurrentHashMap<>();

    public Database(GraphDatabaseService service) {
        this.api = (GraphDatabaseAPI) service;
        this.ids = resolve(api, TransactionIdStore.class);
        this.availability = resolve(api, DatabaseAvailabilityGuard.class);
        this.listeners = resolve(api, GlobalTransactionEventListeners.class);
        this.store = resolve(api, StoreIdProvider.class);
        this.config = resolve(api, Config.class);
        this.readOnly = resolve(api, DatabaseReadOnlyChecker.class);
        this.log = resolve(api, LogService.class).getUserLog(Database.class);
    }

    private static <T> T resolve(GraphDatabaseAPI api, Class<T> type) {
        return api.getDependencyResolver().resolveDependency(type);
    }

    public UUID id() {
        return api.databaseId().databaseId().uuid();
    }

    public String name() {
        return api.databaseName();
    }

    /** A random number that a store gets when it is made or migrated, and keeps in backups and on a cluster. */
    public long storeNumber() {
        return store.getStoreId().getRandom();
    }

    /** The name of the store's format, as in the setting {@code db.format}. */
    public String storeFormat() {
        return store.getStoreId().getFormatName();
    }

    /** The share of the heap for the layers of all databases together, from {@link SpannerSettings#HEAP_FRACTION}. */
    public double heapFraction() {
        return config.get(SpannerSettings.HEAP_FRACTION);
    }

    /** The most threads for a piece of long work, from {@link SpannerSettings#THREADS}. It is at least 1. */
    public int threads() {
        return config.get(SpannerSettings.THREADS);
    }

    /**
     * The most bytes that Neo4j allows this database's transactions together, by the limit of the database or that of
     * the server, whichever is lower. It is {@link Long#MAX_VALUE} if both are switched off.
     */
    public long sharedTransactionMemory() {
        return LongStream.of(
                        config.get(GraphDatabaseSettings.memory_transaction_database_max_size),
                        config.get(GraphDatabaseSettings.memory_transaction_global_max_size))
                .filter(limit -> limit > 0)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    public void info(String message) {
        log.info("Disk Spanner in database %s: %s", name(), message);
    }

    public void error(String message, Throwable cause) {
        log.error("Disk Spanner in database " + name() + ": " + message, cause);
    }

    /** Begins a transaction with all rights and no timeout. */
    public Tx begin() {
        return begin(LoginContext.AUTH_DISABLED, () -> {});
    }

    /**
     * Begins a transaction with a caller's rights, or with all rights if there is no caller. {@link
     * #passOnTerminations} terminates it once the caller is terminated.
     */
    public Tx beginFor(@Nullable Tx caller) {
        return caller == null ? begin() : beginFor(caller, caller.rights());
    }

    /** Like {@link #beginFor(Tx)}, but the transaction has all rights whatever those of the caller are. */
    public Tx beginWithAllRightsFor(@Nullable Tx caller) {
        return caller == null ? begin() : beginFor(caller, LoginContext.AUTH_DISABLED);
    }

    private Tx beginFor(Tx caller, LoginContext rights) {
        Tx tx = begin(rights, () -> callers.keySet().removeIf(Tx::isClosed));
        callers.put(tx, caller);
        return tx;
    }

    private Tx begin(LoginContext rights, Runnable onClose) {
        return new Tx(
                api.beginTransaction(
                        KernelTransaction.Type.EXPLICIT,
                        rights,
                        ClientConnectionInfo.EMBEDDED_CONNECTION,
                        0,
                        TimeUnit.SECONDS),
                onClose);
    }

    /**
     * Terminates the transactions whose callers have been terminated, which also ends their waits for locks. Neo4j
     * reports no terminations, so this must be called periodically.
     */
    public void passOnTerminations() {
        callers.forEach((tx, caller) -> {
            if (caller.isTerminated()) {
                tx.terminate();
            }
        });
    }

    /** The highest transaction id up to which all transactions are completely visible. It costs one memory read. */
    public long lastClosed() {
        return ReleaseSpecificMethods.lastClosed(ids);
    }

    /**
     * Whether some committed transaction may be only partly visible, because Neo4j is still applying it to the store.
     * On a follower that can last for a batch of many transactions.
     */
    public boolean isApplying() {
        return lastClosed() < ids.getLastCommittedTransactionId();
    }

    /** Whether any part of a transaction after this {@link #lastClosed} one may have become visible. */
    public boolean hasCommitsAfter(long closed) {
        return ids.getLastCommittedTransactionId() != closed;
    }

    /** Waits until every transaction that has committed so far is completely visible. It takes no lock. */
    public void awaitApplied() {
        long committed = ids.getLastCommittedTransactionId();
        while (lastClosed() < committed && isAvailable()) {
            LockSupport.parkNanos(100_000);
        }
    }

    /**
     * Runs a read that a concurrent commit may disturb, since Neo4j makes a commit visible record by record. A null
     * result or an exception is passed on only if no commit overlapped the read, or after {@value #MAX_TRIES} tries.
     */
    public <T> @Nullable T readConsistently(Supplier<@Nullable T> read) {
        for (int tries = 1; ; tries++) {
            long closed = lastClosed();
            try {
                T found = read.get();
                if (found != null || isFinal(tries, closed)) {
                    return found;
                }
            } catch (RuntimeException e) {
                if (isFinal(tries, closed)) {
                    throw e;
                }
            }
            awaitApplied();
        }
    }

    private boolean isFinal(int tries, long closedBefore) {
        return tries == MAX_TRIES || !hasCommitsAfter(closedBefore);
    }

    public boolean isAvailable() {
        return availability.isAvailable();
    }

    /**
     * False on a read-only database and on a cluster member that is not the writer. Only a transaction can ask for the
     * writer's lease, so this commits an empty one, which Neo4j counts as a read and does not log.
     */
    public boolean isWritable() {
        if (readOnly.isReadOnly()) {
            return false;
        }
        try (Tx tx = begin()) {
            boolean writable = tx.tryBecomeWriting();
            tx.api().commit();
            return writable;
        }
    }

    /** Adds a listener behind all others, since Neo4j runs listeners in the order of their registration. */
    public void register(TransactionEventListener<?> listener) {
        listeners.registerTransactionEventListener(name(), listener);
    }

    public void unregister(TransactionEventListener<?> listener) {
        listeners.unregisterTransactionEventListener(name(), listener);
    }
}
