package org.diskspanner.neo4j.memory;

import java.util.Objects;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.LayerStatus.MemoryState;
import org.diskspanner.neo4j.store.DiskScan;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The state machine of one {@link OpenLayer}: which {@link LayerMemory} it has, if any. Every transition happens under
 * the layer's {@link Mutex}, and frees the memory of the old state. Any thread may read the state.
 *
 * <table>
 *   <caption>The transitions</caption>
 *   <tr><th>From<th>To<th>When
 *   <tr><td>any<td>{@code Running}<td>{@link #takeRole}: the layer is first used, or this member's role has changed
 *   <tr><td>{@code Running}<td>{@code Failed}<td>{@link #fail}: the disks cannot be read or do not fit the heap
 *   <tr><td>{@code Running}, {@code Failed}<td>{@code WithoutRole}<td>{@link #forget}: the memory cannot follow the
 *       store, a fault has left it half updated, or a user has called {@code spanner.rebuild}
 *   <tr><td>any<td>{@code Gone}<td>{@link #end}: the metadata node is not found, or the database stops
 *   <tr><td>{@code Gone}<td>{@code WithoutRole}<td>{@link #syncTo}: the metadata node is found after all
 * </table>
 *
 * <p>{@code Gone} is not final, because a read takes no lock, and can miss a metadata node while commits keep deleting
 * and recreating it. Only {@link OpenLayers} ends a layer for good, by no longer listing it.
 */
final class LayerLifecycle {
    private sealed interface LayerState {}

    /** The initial state, and the state after the memory was discarded. The next use picks writer or follower. */
    private record WithoutRole() implements LayerState {}

    /** Writer or follower, by whether the database could be written when the role was picked. */
    private record Running(LayerMemory memory) implements LayerState {}

    /** The layer has failed. Its memory holds no disks, and is not loaded until it has been replaced. */
    private record Failed(LayerMemory memory, String cause) implements LayerState {}

    /** The metadata node was not there at the last look. */
    private record Gone() implements LayerState {}

    private final Database database;
    private final MetadataNode metadataNode;
    private final Activity activity;
    private final Mutex mutex;

    private volatile LayerState state = new WithoutRole();
    private volatile LayerMetadata metadata;

    LayerLifecycle(
            Database database, MetadataNode metadataNode, LayerMetadata metadata, Activity activity, Mutex mutex) {
        this.database = database;
        this.metadataNode = metadataNode;
        this.metadata = metadata;
        this.activity = activity;
        this.mutex = mutex;
    }

    /** The metadata as it was last seen. */
    LayerMetadata metadata() {
        return metadata;
    }

    /** The memory, or null while the layer has no role or is gone. */
    @Nullable
    LayerMemory memory() {
        return memoryOf(state);
    }

    private static @Nullable LayerMemory memoryOf(LayerState state) {
        return state instanceof Running running
                ? running.memory()
                : state instanceof Failed failed ? failed.memory() : null;
    }

    boolean isGone() {
        return state instanceof Gone;
    }

    LayerStatus status() {
        LayerState now = state;
        LayerMetadata seen = metadata;
        LayerMemory memory = memoryOf(now);
        boolean ended = now instanceof Gone || seen.phase() == Phase.DROPPING;
        DiskIndex index = ended || memory == null ? null : memory.index();
        String failure = !ended && now instanceof Failed failed ? failed.cause() : null;
        MemoryState shown = ended
                ? MemoryState.ENDED
                : failure != null ? MemoryState.FAILED : index != null ? MemoryState.LOADED : MemoryState.UNLOADED;
        return memory instanceof WriterMemory writer
                ? new LayerStatus(
                        shown,
                        true,
                        seen,
                        index,
                        writer.spanners().current(),
                        failure,
                        writer.spanners().failure(),
                        writer.mustAnnounce())
                : new LayerStatus(shown, false, seen, index, null, failure, null, false);
    }

    /**
     * Brings the memory up to {@code now}, which is null if the metadata node was not found. The mutex makes a fault and
     * the resulting transition atomic. Otherwise another thread could see an index that lacks a commit, or a new memory
     * could be marked with the old one's failure.
     *
     * @param locked whether the caller holds the layer's lock, so that no other commit is in progress
     */
    void syncTo(Tx tx, @Nullable LayerMetadata now, boolean locked, Progress progress) {
        mutex.assertHeld();
        LayerMemory memory = memory();
        if (now == null) {
            end();
            return;
        }
        try {
            if (memory == null) {
                enter(new WithoutRole());
            } else if (now.phase() == Phase.DROPPING) {
                memory.close();
            } else if (!(memory.advanceTo(tx, now, locked) && memory.catchUp(progress))) {
                forget();
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            if (e instanceof OutOfMemoryError && status().state() == MemoryState.LOADED) {
                reloadAfter(e); // the layer did fit, so something else has taken the heap
            } else {
                failUnlessAboutTransaction(e);
            }
        }
        metadata = now;
    }

    /** Notes the metadata that a commit on this member has written, unless later metadata is known. */
    void noteCommitted(LayerMetadata written) {
        mutex.assertHeld();
        if (metadata.version() < written.version()) {
            metadata = written;
        }
    }

    /** Returns the memory, after taking a role if the layer has none. */
    LayerMemory memoryOfAnyRole() {
        return Objects.requireNonNullElseGet(memory(), () -> takeRole(database.isWritable()));
    }

    /** Returns the memory of the writer or of a follower. It is new, unless the layer has that role already. */
    LayerMemory takeRole(boolean writes) {
        mutex.assertHeld();
        LayerMemory old = memory();
        if (old != null && (old instanceof WriterMemory) == writes) {
            return old;
        }
        enter(new WithoutRole());
        database.awaitApplied();
        BadInputException unreadable = null;
        long unreadBytes = 0;
        try (Tx tx = database.begin()) {
            metadata = Objects.requireNonNullElse(metadataNode.read(tx), metadata);
            unreadBytes = DiskScan.guessLoadBytes(tx, metadata.config());
        } catch (BadInputException e) {
            unreadable = e;
        }
        LayerMemory fresh = writes
                ? new WriterMemory(database, metadataNode, metadata, mutex)
                : new FollowerMemory(database, metadataNode, metadata, mutex);
        fresh.addUnread(unreadBytes);
        enter(new Running(fresh));
        if (unreadable != null) {
            fail(unreadable);
        }
        return fresh;
    }

    WriterMemory becomeWriter() {
        return (WriterMemory) takeRole(true);
    }

    /** Discards the memory, as a restart would, so that the next use loads it again. */
    void forget() {
        if (!isGone()) {
            enter(new WithoutRole());
        }
    }

    /** Gives up an index that a fault has left half updated. */
    void reloadAfter(Throwable fault) {
        forget();
        database.error(
                "A commit could not be applied to " + metadata.config() + ", which will be loaded again.", fault);
    }

    void end() {
        enter(new Gone());
    }

    /** Rethrows an error that only ends one transaction, and fails the layer for any other. Takes the mutex itself. */
    void failUnlessAboutTransaction(Throwable e) {
        if (e instanceof RuntimeException own && Refusal.isAboutTransaction(e)) {
            throw own;
        }
        mutex.run(Progress.NONE, () -> fail(e));
    }

    private void fail(Throwable cause) {
        if (status().state() != MemoryState.ENDED) {
            enter(new Failed(memoryOfAnyRole(), Activity.describe(cause)));
            database.error(metadata.config() + " has failed.", cause);
        }
    }

    private void enter(LayerState next) {
        mutex.assertHeld();
        LayerMemory old = memory();
        state = next;
        if (old != null) {
            old.close();
        }
        if (old != null && next instanceof WithoutRole) {
            activity.setRollback(null); // as after a restart, since another writer may finish the job meanwhile
        }
    }
}
