package org.diskspanner.neo4j;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.diskspanner.config.Text;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Metadata;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.ResourceIterator;

/**
 * The layers of one database, as its metadata nodes say. It trusts no listener to have run: a restore, a cluster
 * follower and a new leader all show as transactions that it has not seen, which start a new <em>epoch</em>.
 */
public final class Layers {
    /**
     * The layers at one time.
     *
     * @param live in the order in which their locks are taken
     * @param unreadable why, by name, for layers that this release cannot open
     * @param all the metadata of both kinds
     */
    public record Catalog(List<LiveLayer> live, Map<String, String> unreadable, List<Metadata> all) {
        public @Nullable LiveLayer find(String name) {
            for (LiveLayer layer : live) {
                if (layer.config().name().equals(name)) {
                    return layer;
                }
            }
            if (unreadable.containsKey(name)) {
                throw new BadInputException("Layer " + Text.show(name) + " cannot be opened. " + unreadable.get(name));
            }
            return null;
        }

        public LiveLayer named(String name) {
            LiveLayer layer = find(name);
            if (layer == null) {
                List<String> names =
                        live.stream().map(other -> other.config().name()).toList();
                throw new BadInputException("There is no layer " + Text.show(name) + "."
                        + (names.isEmpty() ? " Make one with CALL spanner.create()." : Text.didYouMean(name, names)));
            }
            return layer;
        }
    }

    private final Database database;
    private final Set<Long> claimed = ConcurrentHashMap.newKeySet();

    /** Every transaction up to this one belongs to the epoch, or went through the listener. */
    private final AtomicLong seen = new AtomicLong(-1);

    private final AtomicLong epoch = new AtomicLong();
    private volatile Catalog catalog = new Catalog(List.of(), Map.of(), List.of());
    private volatile long catalogEpoch = -1;
    private boolean closed;

    public Layers(Database database) {
        this.database = database;
    }

    public Database database() {
        return database;
    }

    /** What was read from the store in this epoch or a later one still holds. Costs a few memory reads. */
    public long epoch() {
        long closedNow = database.lastClosed();
        if (closedNow > seen.get()) {
            epoch.accumulateAndGet(closedNow, Math::max);
            seen.accumulateAndGet(closedNow, Math::max);
        }
        return epoch.get();
    }

    /** The listener has dealt with this transaction in full, so it needs no new epoch. */
    void saw(long transaction) {
        seen.compareAndSet(transaction - 1, transaction);
    }

    public Catalog catalog() {
        long now = epoch();
        if (catalogEpoch < now) {
            discover(now);
        }
        return catalog;
    }

    /** Without a look at the store. */
    Catalog lastCatalog() {
        return catalog;
    }

    private synchronized void discover(long now) {
        if (catalogEpoch >= now || closed) {
            return;
        }
        try (Tx tx = database.begin()) {
            long labelled = tx.countNodes(Metadata.LABEL.name());
            if (labelled != catalog.all().size() || !catalog.all().stream().allMatch(known -> known.exists(tx))) {
                replace(read(tx));
            }
        }
        catalogEpoch = now;
    }

    private Catalog read(Tx tx) {
        Map<Metadata, LiveLayer> known = new HashMap<>();
        catalog.live().forEach(layer -> known.put(layer.metadata(), layer));
        List<LiveLayer> live = new ArrayList<>();
        Map<String, String> unreadable = new TreeMap<>();
        List<Metadata> all = new ArrayList<>();
        try (ResourceIterator<Node> nodes = tx.api().findNodes(Metadata.LABEL)) {
            while (nodes.hasNext()) {
                Metadata metadata = Metadata.of(nodes.next());
                if (metadata == null) {
                    continue;
                }
                try {
                    live.add(known.containsKey(metadata) ? known.get(metadata) : open(tx, metadata));
                } catch (BadInputException e) {
                    unreadable.put(metadata.name(tx), String.valueOf(e.getMessage()));
                }
                all.add(metadata);
            }
        } catch (NotFoundException e) {
            database.awaitApplied(); // a layer is being dropped just now
            return read(tx);
        }
        live.sort(Comparator.comparingLong(layer -> layer.metadata().node()));
        return new Catalog(List.copyOf(live), unreadable, all);
    }

    private LiveLayer open(Tx tx, Metadata metadata) {
        return new LiveLayer(database, metadata, metadata.config(tx), metadata.stamp(tx));
    }

    private void replace(Catalog next) {
        List<LiveLayer> ended = new ArrayList<>(catalog.live());
        ended.removeAll(next.live());
        next.live().forEach(Heap::add);
        catalog = next;
        for (LiveLayer layer : ended) {
            Heap.remove(layer);
            layer.end();
        }
    }

    /** Frees all memory. */
    public synchronized void close() {
        closed = true;
        replace(new Catalog(List.of(), Map.of(), List.of()));
    }

    /** Reserves a layer's long work, by the layer's id, for one thread. False if another has it. */
    boolean claim(long layerId) {
        return claimed.add(layerId);
    }

    void release(long layerId) {
        claimed.remove(layerId);
    }
}
