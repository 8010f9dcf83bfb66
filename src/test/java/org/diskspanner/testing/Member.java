package org.diskspanner.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.diskspanner.demo.Embedded;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.neo4j.Plugin;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.neo4j.configuration.connectors.ConnectorPortRegister;
import org.neo4j.configuration.connectors.ConnectorType;
import org.neo4j.internal.id.IdGeneratorFactory;
import org.neo4j.internal.kernel.api.exceptions.TransactionFailureException;
import org.neo4j.io.fs.FileUtils;
import org.neo4j.io.layout.DatabaseLayout;
import org.neo4j.io.pagecache.context.CursorContext;
import org.neo4j.kernel.api.KernelTransactionHandle;
import org.neo4j.kernel.database.AbstractDatabase;
import org.neo4j.kernel.impl.api.CommandCommitListeners;
import org.neo4j.kernel.impl.api.CompleteTransaction;
import org.neo4j.kernel.impl.api.InternalTransactionCommitProcess;
import org.neo4j.kernel.impl.api.KernelTransactions;
import org.neo4j.kernel.impl.api.LeaseService;
import org.neo4j.kernel.impl.api.TransactionCommitProcess;
import org.neo4j.kernel.impl.api.txid.IdStoreTransactionIdGenerator;
import org.neo4j.kernel.impl.factory.AccessCapabilityFactory;
import org.neo4j.kernel.impl.factory.ReadReplica;
import org.neo4j.kernel.impl.transaction.log.CommandBatchCursor;
import org.neo4j.kernel.impl.transaction.log.LogicalTransactionStore;
import org.neo4j.kernel.impl.transaction.log.TransactionAppender;
import org.neo4j.kernel.impl.transaction.log.TransactionCommitmentFactory;
import org.neo4j.kernel.impl.transaction.tracing.TransactionWriteEvent;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.storageengine.api.StorageEngine;
import org.neo4j.storageengine.api.TransactionApplicationMode;
import org.neo4j.storageengine.api.TransactionIdStore;
import org.neo4j.storageengine.api.cursor.StoreCursors;

/** One server of a {@link Cluster}: a Neo4j with the plugin, whose kernel takes a {@link Lease} and another's log. */
public final class Member {
    /** So many transactions are appended and applied as one, and count as closed only when all are. */
    private static final int BATCH = 64;

    private final String name;
    private final Embedded server;
    private final AbstractDatabase kernel;
    private final Lease lease = new Lease();
    private final Client client;
    private volatile boolean secondary;

    Member(String name, Map<String, String> settings) {
        Map<String, String> all = new HashMap<>(Map.of(
                "server.bolt.enabled",
                "true",
                "server.bolt.listen_address",
                "127.0.0.1:0",
                "server.memory.pagecache.size",
                "64m",
                "db.transaction.monitor.check.interval",
                "20ms",
                "internal.server.bolt.thread_pool_shutdown_wait_time",
                "1ms",
                "dbms.cypher.min_replan_interval",
                "1h"));
        all.putAll(settings);
        this.name = name;
        this.server = new Embedded(all, Part.PLUGIN);
        this.kernel = resolve(AbstractDatabase.class);
        this.client = new Client(
                URI.create("bolt://" + resolve(ConnectorPortRegister.class).getLocalAddress(ConnectorType.BOLT)));
    }

    public Embedded server() {
        return server;
    }

    public Client client() {
        return client;
    }

    public Lease lease() {
        return lease;
    }

    public Database database() {
        return new Database(server.graph());
    }

    public OpenLayers layers() {
        return Plugin.layersOf(database().id());
    }

    /** The id of the last transaction that it has in full. */
    public long position() {
        return resolve(TransactionIdStore.class).getLastClosedTransactionId();
    }

    private <T> T resolve(Class<T> type) {
        return ((GraphDatabaseAPI) server.graph()).getDependencyResolver().resolveDependency(type);
    }

    /** Stops the database, and the plugin with it. */
    void stop() {
        kernel.stop();
    }

    /** Decides what the member is from its next {@link #start} on. */
    void setSecondary(boolean isSecondary) {
        secondary = isSecondary;
    }

    /** Starts the database as a follower or a secondary. Community has no settings for these roles. */
    void start() {
        setInKernel("leaseService", secondary ? LeaseService.NO_LEASES : lease);
        setInKernel(
                "accessCapabilityFactory",
                secondary
                        ? AccessCapabilityFactory.fixed(ReadReplica.INSTANCE)
                        : AccessCapabilityFactory.configDependent());
        kernel.start();
        allocateIds(false);
    }

    private void setInKernel(String name, Object value) {
        try {
            Field field = kernel.getClass().getDeclaredField(name);
            field.setAccessible(true);
            field.set(kernel, value);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Replaces the store and the log with another member's. Both are stopped. */
    void seed(Member source) {
        DatabaseLayout from = source.kernel.getDatabaseLayout();
        DatabaseLayout to = kernel.getDatabaseLayout();
        try {
            FileUtils.deleteDirectory(to.databaseDirectory());
            FileUtils.deleteDirectory(to.getTransactionLogsDirectory());
            FileUtils.copyDirectory(from.databaseDirectory(), to.databaseDirectory());
            FileUtils.copyDirectory(from.getTransactionLogsDirectory(), to.getTransactionLogsDirectory());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void promote(int term) {
        allocateIds(true);
        lease.grant(term);
    }

    /** Returns when its log is final, and the transactions that have lost their lease have given back their ids. */
    public void demote() {
        lease.endAfter(0);
        for (KernelTransactionHandle tx : resolve(KernelTransactions.class).executingTransactions()) {
            Client.await("a transaction of the old leader to end", () -> !tx.isOpen() && !tx.isClosing());
        }
        allocateIds(false);
    }

    private void allocateIds(boolean allowed) {
        resolve(IdGeneratorFactory.class).clearCache(allowed, CursorContext.NULL_CONTEXT);
    }

    /** Commits at most so many of the transactions that it lacks from another's log. No listener hears of them. */
    synchronized void apply(Member source, long most) {
        long count = Math.min(most, source.position() - position());
        if (count <= 0) {
            return;
        }
        StorageEngine engine = resolve(StorageEngine.class);
        TransactionIdStore ids = resolve(TransactionIdStore.class);
        TransactionCommitProcess process = new InternalTransactionCommitProcess(
                resolve(TransactionAppender.class), engine, false, CommandCommitListeners.NO_LISTENERS, () -> false);
        try (CommandBatchCursor log =
                        source.resolve(LogicalTransactionStore.class).getCommandBatches(position() + 1);
                StoreCursors cursors = engine.createStorageCursors(CursorContext.NULL_CONTEXT)) {
            for (long left = count; left > 0; left -= BATCH) {
                List<CompleteTransaction> batch = new ArrayList<>();
                while (batch.size() < Math.min(left, BATCH) && log.next()) {
                    batch.add(new CompleteTransaction(
                            log.get(),
                            CursorContext.NULL_CONTEXT,
                            cursors,
                            new TransactionCommitmentFactory(ids).newCommitment(),
                            new IdStoreTransactionIdGenerator(ids)));
                }
                for (int i = 1; i < batch.size(); i++) {
                    batch.get(i - 1).next(batch.get(i));
                }
                process.commit(batch.get(0), TransactionWriteEvent.NULL, TransactionApplicationMode.EXTERNAL);
            }
        } catch (IOException | TransactionFailureException e) {
            throw new IllegalStateException(this + " cannot apply the log of " + source, e);
        }
    }

    void close() {
        client.close();
        server.close();
    }

    @Override
    public String toString() {
        return name;
    }
}
