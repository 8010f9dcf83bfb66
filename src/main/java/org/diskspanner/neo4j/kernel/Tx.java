package org.diskspanner.neo4j.kernel;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.neo4j.cypher.internal.runtime.makeValueNeoSafe;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.WriteOperationsNotAllowedException;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.connectioninfo.RoutingInfo;
import org.neo4j.internal.kernel.api.exceptions.InvalidTransactionTypeKernelException;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.api.LeaseException;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.impl.util.ValueUtils;

/**
 * A Neo4j transaction, with the operations that the public API lacks. Nodes and relationships are named by their
 * numeric ids. It is for one thread at a time, unless a method says otherwise.
 */
public final class Tx implements AutoCloseable {
    /** Neo4j's id of a token that does not exist, and its wildcard in counts. */
    static final int NO_TOKEN = -1;

    private final InternalTransaction api;
    private final Runnable onClose;
    private volatile boolean closed;

    Tx(InternalTransaction api, Runnable onClose) {
        this.api = api;
        this.onClose = onClose;
    }

    /** Wraps a transaction that somebody else has begun and will close. */
    public static Tx of(Transaction transaction) {
        return new Tx((InternalTransaction) transaction, () -> {});
    }

    @SuppressWarnings("removal")
    public static long idOf(Entity entity) {
        return entity.getId();
    }

    /**
     * Converts a Cypher value to a property value, so that a list becomes an array. Throws {@link
     * IllegalArgumentException} if no property can hold it.
     */
    public static Object storable(Object value) {
        try {
            return makeValueNeoSafe.apply(ValueUtils.of(value)).asObjectCopy();
        } catch (RuntimeException e) {
            throw new IllegalArgumentException(e);
        }
    }

    public Transaction api() {
        return api;
    }

    public UUID databaseId() {
        return api.getDatabaseId();
    }

    /** The node with this id. It is not looked up, so the caller must know that it exists. */
    public Node node(long id) {
        return api.newNodeEntity(id);
    }

    public boolean hasNode(long id) {
        return kernel().dataRead().nodeExists(id);
    }

    /** Whether a node exists, and Neo4j keeps its relationships apart by type, as it does by default from 50 on. */
    public boolean isDense(long id) {
        NodeCursor node = kernel().ambientNodeCursor();
        kernel().dataRead().singleNode(id, node);
        return node.next() && node.supportsFastDegreeLookup();
    }

    /** The relationship with this id. It is not looked up, so the caller must know that it exists. */
    public Relationship relationship(long id) {
        return api.newRelationshipEntity(id);
    }

    public boolean hasRelationship(long id) {
        return kernel().dataRead().relationshipExists(id);
    }

    /** The id of a node. Throws for a node of another database, whose id would name an unrelated node here. */
    public long idOfOwn(Node node) {
        return idOf(api.validateSameDB(node));
    }

    /**
     * Counts the nodes with a label. With all rights this reads Neo4j's counts and visits the transaction's own writes,
     * and otherwise it may scan. It throws while the transaction has a new relationship at a node that it has deleted.
     */
    public long countNodes(String label) {
        int token = kernel().tokenRead().nodeLabel(label);
        return token == NO_TOKEN ? 0 : kernel().dataRead().countsForNode(token);
    }

    public long countAllNodes() {
        return kernel().dataRead().countsForNode(NO_TOKEN);
    }

    public long countRelationships(String type) {
        int token = kernel().tokenRead().relationshipType(type);
        return token == NO_TOKEN ? 0 : kernel().dataRead().countsForRelationship(NO_TOKEN, token, NO_TOKEN);
    }

    public boolean hasWrites() {
        return ((TxStateHolder) kernel()).hasTxStateWithChanges();
    }

    /**
     * What this transaction has written. The call makes it a writing transaction, so it throws on a read-only database.
     */
    public WriteSet writes() {
        return new WriteSet(((TxStateHolder) kernel()).txState(), kernel().tokenRead());
    }

    /**
     * Passes the two gates by which a cluster keeps its other members from writing, as a first write does: the access
     * capability, which a secondary lacks, and the writer's lease. A single server always has both.
     */
    boolean tryBecomeWriting() {
        try {
            kernel().dataWrite();
            ((KernelTransactionImplementation) kernel()).leaseClient().ensureValid();
            return true;
        } catch (WriteOperationsNotAllowedException | InvalidTransactionTypeKernelException | LeaseException e) {
            return false;
        }
    }

    /** Runs work without the limits of the user's rights, as Neo4j does when it maintains an index. */
    public <T> T withAllRights(Supplier<T> work) {
        try (KernelTransaction.Revertable ignored = api.overrideWith(SecurityContext.AUTH_DISABLED)) {
            return work.get();
        }
    }

    /** Like {@link #withAllRights}, for work without a result. */
    public void runWithAllRights(Runnable work) {
        try (KernelTransaction.Revertable ignored = api.overrideWith(SecurityContext.AUTH_DISABLED)) {
            work.run();
        }
    }

    public Locks locks() {
        return new Locks((KernelTransactionImplementation) kernel());
    }

    /** A reader for some properties of the nodes with a label, which is faster than the public API. */
    public NodeReader nodeReader(String label, List<String> properties) {
        return new NodeReader(this, label, properties);
    }

    /** A reader for the relationships of a type and their weights, which is faster than the public API. */
    public RelationshipReader relationshipReader(String type, String weight) {
        return new RelationshipReader(this, type, weight);
    }

    public RelationshipChains relationshipChains(String type) {
        return new RelationshipChains(this, type);
    }

    /**
     * Whether the user may write outside the read procedure that is running, and the session is not one for reading. It
     * is false if this Neo4j does not show the user's rights.
     */
    public boolean userMayWrite() {
        RoutingInfo session = api.routingInfo(); // null in the embedded API
        return (session == null || session.accessMode() != RoutingInfo.AccessMode.READ)
                && OptionalFeature.ORIGINAL_RIGHTS.isAvailable()
                && OriginalRights.of(kernel()).mode().allowsWrites();
    }

    /** Whether the transaction's present rights allow any write. Inside a read procedure they do not. */
    public boolean mayWrite() {
        return rights().mode().allowsWrites();
    }

    /**
     * True only if the user may traverse all nodes and relationships, and read these properties on every node with the
     * label.
     */
    public boolean mayReadAll(String label, List<String> properties) {
        int[] keys =
                properties.stream().mapToInt(kernel().tokenRead()::propertyKey).toArray();
        return ReadRights.coverAll(rights().mode(), kernel().tokenRead().nodeLabel(label), keys);
    }

    SecurityContext rights() {
        return api.securityContext();
    }

    /**
     * Returns a test of whether this transaction still holds its locks, which a commit does until all listeners have
     * run. The test stays valid after the transaction has ended.
     */
    public BooleanSupplier lockProbe() {
        KernelTransaction pooled = kernel();
        long number = pooled.getTransactionSequenceNumber();
        return () -> pooled.getTransactionSequenceNumber() == number;
    }

    /** Throws Neo4j's own error if the transaction was terminated or has timed out. May be called from any thread. */
    public void checkRunning() {
        api.checkInTransaction();
    }

    /** Sleeps for 2 ms, or throws if the transaction was terminated. It is one step of a polling loop. */
    public void pause() {
        checkRunning();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
    }

    public boolean isTerminated() {
        return api.terminationReason().isPresent();
    }

    void terminate() {
        api.terminate();
    }

    boolean isClosed() {
        return closed;
    }

    KernelTransaction kernel() {
        return api.kernelTransaction();
    }

    @Override
    public void close() {
        closed = true;
        onClose.run();
        api.close();
    }
}
