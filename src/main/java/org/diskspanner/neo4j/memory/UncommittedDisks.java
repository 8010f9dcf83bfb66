package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.lang.ref.WeakReference;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.index.TransactionIndex;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteLog;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads one transaction's uncommitted disks of one layer into a {@link TransactionIndex}. The first query reads all
 * that the transaction has written, and each later one only the new entries of the {@link WriteLog}.
 */
public final class UncommittedDisks implements AutoCloseable {
    private final LayerConfig config;

    /** Held weakly, because the log refers to the transaction, which must remain collectable. */
    private WeakReference<WriteLog> log = new WeakReference<>(null);

    /** How much of the log has been read. */
    private int position;

    private @Nullable Space space;
    private @Nullable TransactionIndex view;

    public UncommittedDisks(LayerConfig config) {
        this.config = config;
    }

    /** The space of the disks read so far, or that was given for them. */
    public @Nullable Space space() {
        return space;
    }

    /** Notes the space of a disk that the plugin has just written for the transaction. */
    public void wroteIn(@Nullable Space itsSpace) {
        space = itsSpace != null ? itsSpace : space;
    }

    /** An index with all writes of the transaction on top. Throws {@link BadInputException} for a malformed disk. */
    public TransactionIndex over(DiskIndex index, Tx tx, WriteSet writes) {
        TransactionIndex own = viewOf(index);
        WriteLog now = writes.log();
        if (now == null || now != log.get() || (now.end() > position && !readLatest(own, tx, writes, now))) {
            DiskReader reader = new DiskReader(tx, config, index.space());
            LongHashSet nodes = reader.written(writes);
            nodes.addAll(writes.deletedNodes());
            own.changes().forEach(change -> nodes.add(change.id()));
            read(own, reader, nodes);
            log = new WeakReference<>(now);
        }
        position = now == null ? 0 : now.end();
        return own;
    }

    @SuppressWarnings("ReferenceEquality") // an index that was loaded anew is another
    private TransactionIndex viewOf(DiskIndex index) {
        TransactionIndex old = view;
        if (old != null && old.index() == index) {
            return old;
        }
        TransactionIndex fresh = new TransactionIndex(index);
        if (old != null) {
            old.changes().forEach(fresh::put);
            old.close();
        }
        view = fresh;
        return fresh;
    }

    /**
     * Reads the nodes logged since the last query. Returns false if a disk is refused. The caller then reads all writes
     * again, because the cause may be a space taken from disks that the transaction has since changed.
     */
    private boolean readLatest(TransactionIndex own, Tx tx, WriteSet writes, WriteLog from) {
        Space fixed = own.index().space();
        DiskReader reader = new DiskReader(tx, config, fixed != null ? fixed : space);
        LongHashSet nodes = from.from(position);
        nodes.removeAll((long node) -> !own.has(node) && !reader.wasWritten(writes, node));
        try {
            read(own, reader, nodes);
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }

    private void read(TransactionIndex own, DiskReader reader, LongHashSet nodes) {
        reader.read(nodes).forEach(own::put);
        space = reader.space();
    }

    @Override
    public void close() {
        if (view != null) {
            view.close();
        }
    }
}
