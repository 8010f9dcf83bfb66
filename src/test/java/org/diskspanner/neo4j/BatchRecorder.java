package org.diskspanner.neo4j;

import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.diskspanner.neo4j.jobs.JobMoments;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.lock.ActiveLock;
import org.neo4j.lock.ResourceType;

/** Records each of the plugin's batches that commits. A transaction still holds its locks in {@code afterCommit}. */
final class BatchRecorder extends TransactionEventListenerAdapter<Runnable> implements AutoCloseable {
    record HeldLock(ResourceType type, long id) {}

    /**
     * One batch.
     *
     * @param before its locks before Neo4j's commit
     * @param after its locks after Neo4j's commit
     * @param pageReads how often it has pinned a page of the store before Neo4j's commit
     * @param peakBytes the most memory that Neo4j has counted for it
     */
    record RecordedBatch(Set<HeldLock> before, Set<HeldLock> after, long pageReads, long peakBytes, Thread worker) {
        Set<HeldLock> takenByNeo4j() {
            Set<HeldLock> taken = new HashSet<>(after);
            taken.removeAll(before);
            return taken;
        }

        long lockedRelationships() {
            return after.stream()
                    .filter(lock -> lock.type() == ResourceType.RELATIONSHIP)
                    .count();
        }
    }

    final Queue<RecordedBatch> batches = new ConcurrentLinkedQueue<>();

    BatchRecorder() {
        OnEmbeddedDatabase.DATABASE.register(this);
    }

    @Override
    public Runnable beforeCommit(TransactionData data, Transaction tx, GraphDatabaseService db) {
        if (!JobMoments.isInBatch()) {
            return () -> {};
        }
        var kernel = (KernelTransactionImplementation) ((InternalTransaction) tx).kernelTransaction();
        Set<HeldLock> before = locksOf(kernel);
        long pageReads = kernel.pageHits() + kernel.pageFaults();
        return () -> batches.add(new RecordedBatch(
                before,
                locksOf(kernel),
                pageReads,
                kernel.memoryTracker().heapHighWaterMark(),
                Thread.currentThread()));
    }

    @Override
    public void afterCommit(TransactionData data, Runnable record, GraphDatabaseService db) {
        record.run();
    }

    private static Set<HeldLock> locksOf(KernelTransactionImplementation kernel) {
        return kernel.activeLocks().stream()
                .map((ActiveLock lock) -> new HeldLock(lock.resourceType(), lock.resourceId()))
                .collect(Collectors.toSet());
    }

    @Override
    public void close() {
        OnEmbeddedDatabase.DATABASE.unregister(this);
    }
}
