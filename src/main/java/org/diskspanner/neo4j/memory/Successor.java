package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.util.List;
import java.util.Objects;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.LayerState;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The memory for a layer's next config, while the present one still serves. It hears which nodes each commit touches,
 * and takes them in when its own job next has the layer's lock. Its drift is what the store lacks of the next config.
 */
public final class Successor {
    /** About how many relationships there are at a node. */
    private static final int EDGES_PER_NODE = 8;

    private final LayerConfig config;
    private final HeapShare share = new HeapShare();
    private LongHashSet changed = new LongHashSet();
    private LongHashSet touched = new LongHashSet();
    private volatile @Nullable LayerState state;
    private volatile boolean spoiled;

    /** The version of the commit that is to switch over, while that is under way. */
    private volatile long switchVersion = -1;

    public Successor(LayerConfig config) {
        this.config = config;
    }

    public LayerConfig config() {
        return config;
    }

    /** Nodes whose disks may change, and nodes whose relationships may. */
    synchronized void hear(LongHashSet disks, LongHashSet owners) {
        changed.addAll(disks);
        touched.addAll(owners);
    }

    /** There was a commit of which it has not heard. */
    void spoil() {
        spoiled = true;
    }

    /** After it has begun to hear. Takes no lock. */
    public void load(Database database, Stamp stamp, Progress progress) {
        state = Loader.load(database, config, stamp, share.limit(config), progress);
        share.hold(state);
    }

    public LayerState state() {
        return Objects.requireNonNull(state);
    }

    /**
     * Takes in what it has heard, for a transaction that has the layer's lock. Returns about how many relationships
     * that has added to the drift.
     */
    public long catchUp(Tx tx, Stamp stamp, Progress progress) {
        if (spoiled) {
            throw Refusal.tryAgain("Another server wrote to " + config + " while it was being altered. Try again.");
        }
        LongHashSet disks;
        LongHashSet owners;
        synchronized (this) {
            disks = changed;
            owners = touched;
            changed = new LongHashSet();
            touched = new LongHashSet();
        }
        LayerState memory = state();
        int before = memory.drift().wrong().size();
        try {
            DiskReader reader = new DiskReader(tx, config, stamp.space() != null ? stamp.space() : memory.space());
            List<NodeChange> changes = tx.withAllRights(() -> reader.read(disks));
            owners.addAll(memory.prepare(changes, reader.space(), share.limit(config), progress));
            memory.commit();
        } catch (RuntimeException e) {
            hear(disks, owners);
            throw e;
        }
        if (Relationships.areOwned(config, stamp)) {
            owners.addAll(disks);
            memory.drift().wrong().addAll(owners.toArray());
        }
        return (long) EDGES_PER_NODE * (memory.drift().wrong().size() - before);
    }

    /** From now on, a stamp of this version with a new config means that this memory is the layer's. */
    public void expectSwitchAt(long version) {
        switchVersion = version;
    }

    boolean takesOverAt(Stamp stamp) {
        return stamp.version() == switchVersion;
    }

    /** What it has heard since it last caught up. */
    synchronized LongHashSet unheeded() {
        LongHashSet nodes = changed.clone();
        nodes.addAll(touched);
        return nodes;
    }

    void release() {
        share.hold(null);
    }
}
