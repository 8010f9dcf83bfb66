package org.diskspanner.neo4j.memory;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.diskspanner.neo4j.budget.HeapBudget;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.neo4j.store.Provenance;
import org.diskspanner.neo4j.store.StoredConfig;
import org.diskspanner.work.BadInputException;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.ResourceIterator;

/**
 * The layers of one database, as read from its metadata nodes.
 *
 * <p>It does not rely on the commit listener seeing every transaction, and checks its list against the store in each
 * new {@linkplain Epochs epoch}.
 */
public final class OpenLayers {
    private final Database database;
    private final JobLocks jobLocks = new JobLocks();
    private final LayersHeap heap = new LayersHeap(this::listening, jobLocks);
    private final Runnable wakeBackground;

    /** By id, layers whose metadata a user's transaction is just committing. */
    private final Map<Long, OpenLayer> expected = new ConcurrentHashMap<>();

    private final Epochs epochs;
    private volatile Catalog catalog = Catalog.EMPTY;
    private volatile long catalogEpoch = -1;
    private volatile LayerLookup lastLookup = new LayerLookup(List.of());

    @GuardedBy("this")
    private boolean closed;

    /** The epoch up to which {@link #readJournals} has read. */
    private long journalsEpoch = -1;

    /** {@code wakeBackground} lets the background look for work at once, and not at its next turn. */
    public OpenLayers(Database database, Runnable wakeBackground) {
        this.database = database;
        this.epochs = new Epochs(database);
        this.wakeBackground = wakeBackground;
        HeapBudget.register(heap);
    }

    public Database database() {
        return database;
    }

    public Epochs epochs() {
        return epochs;
    }

    /** The layers, which are read from the store again if a new epoch has begun. */
    public Catalog catalog() {
        return catalogIn(epochs.certain());
    }

    private Catalog catalogIn(long epoch) {
        if (catalogEpoch < epoch) {
            discover(epoch);
        }
        return catalog;
    }

    /** The layers after every commit of which any part is visible. */
    public Catalog latestCatalog() {
        database.awaitApplied();
        return catalogIn(epochs.settle());
    }

    /** The layers as they were last read, without a look at the store. */
    public Catalog lastCatalog() {
        return catalog;
    }

    /** The layers that must hear of a commit, including those that a commit is creating. Does not look at the store. */
    public List<OpenLayer> listening() {
        if (expected.isEmpty()) {
            return catalog.live();
        }
        // In this order, since a layer enters the catalog before it stops being expected.
        Set<OpenLayer> all = new LinkedHashSet<>(expected.values());
        all.addAll(catalog.live());
        return List.copyOf(all);
    }

    /** The lookup for a list of this database's layers. It is made anew only if the last call had other layers. */
    public LayerLookup lookupOf(List<OpenLayer> layers) {
        LayerLookup lookup = lastLookup;
        if (!lookup.all().equals(layers)) {
            lookup = new LayerLookup(layers);
            lastLookup = lookup;
        }
        return lookup;
    }

    /** An empty layer for metadata that is not committed yet. The caller must {@link #stopExpecting} it. */
    public OpenLayer expect(MetadataNode metadataNode, LayerMetadata metadata) {
        OpenLayer layer = new OpenLayer(database, metadataNode, metadata, epochs);
        layer.startEmpty();
        expected.put(metadataNode.id(), layer);
        return layer;
    }

    public void stopExpecting(OpenLayer layer, boolean committed) {
        try {
            if (committed) {
                latestCatalog();
            }
        } finally {
            expected.remove(layer.metadataNode().id());
            if (!catalog.live().contains(layer)) {
                layer.end();
            }
        }
    }

    private synchronized void discover(long now) {
        if (catalogEpoch >= now || closed) {
            return;
        }
        try (Tx tx = database.begin()) {
            if (!catalog.inactive().isEmpty()
                    || tx.countNodes(MetadataNode.LABEL.name())
                            != catalog.live().size()
                    || !catalog.live().stream()
                            .allMatch(layer -> layer.metadataNode().exists(tx))) {
                replace(read(tx));
            }
        }
        catalogEpoch = now;
    }

    private Catalog read(Tx tx) {
        Map<Long, OpenLayer> live = new TreeMap<>();
        for (OpenLayer layer : listening()) {
            if (layer.metadataNode().exists(tx)) {
                live.put(layer.metadataNode().id(), layer);
            }
        }
        List<Catalog.Inactive> inactive = new ArrayList<>();
        try (ResourceIterator<Node> nodes = tx.api().findNodes(MetadataNode.LABEL)) {
            while (nodes.hasNext()) {
                Node node = nodes.next();
                Provenance provenance = Provenance.of(node, database);
                try {
                    if (provenance == Provenance.PLUGIN) {
                        open(tx, node, live);
                    } else if (provenance == Provenance.DETACHED) {
                        inactive.add(new Catalog.Inactive(
                                Tx.idOf(node), StoredConfig.name(node), true, StoredConfig.readDetached(node), null));
                    }
                } catch (BadInputException e) {
                    boolean detached = provenance == Provenance.DETACHED;
                    inactive.add(new Catalog.Inactive(
                            Tx.idOf(node), StoredConfig.name(node), detached, null, e.getMessage()));
                }
            }
        } catch (NotFoundException e) {
            database.awaitApplied(); // a layer is being dropped just now
            return read(tx);
        }
        return new Catalog(List.copyOf(live.values()), inactive);
    }

    private void open(Tx tx, Node node, Map<Long, OpenLayer> live) {
        MetadataNode metadataNode = MetadataNode.of(database, node);
        if (live.containsKey(metadataNode.id())) {
            return;
        }
        LayerMetadata metadata = metadataNode.read(tx);
        if (metadata != null) {
            OpenLayer created = expected.get(metadataNode.id());
            live.put(
                    metadataNode.id(),
                    created != null ? created : new OpenLayer(database, metadataNode, metadata, epochs));
        }
    }

    private void replace(Catalog next) {
        List<OpenLayer> ended = new ArrayList<>(catalog.live());
        ended.removeAll(next.live());
        catalog = next;
        lastLookup = new LayerLookup(next.live()); // the old one would keep the ended layers in the heap
        ended.forEach(OpenLayer::end);
    }

    /** Lets followers read the journal for as long as commits keep arriving, so that it is not overwritten unread. */
    public void readJournals() {
        for (long now = epochs.possible();
                (now != journalsEpoch || database.isApplying()) && database.isAvailable();
                now = epochs.possible()) {
            journalsEpoch = now;
            List<OpenLayer> followers =
                    catalog.live().stream().filter(layer -> !layer.isWriter()).toList();
            if (followers.isEmpty()) {
                return;
            }
            for (OpenLayer layer : followers) {
                try {
                    layer.readJournal();
                } catch (RuntimeException e) {
                    // Its next sync meets the same fault, and reports it.
                }
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
        }
    }

    /** Frees all memory. */
    public synchronized void close() {
        closed = true;
        HeapBudget.unregister(heap);
        replace(Catalog.EMPTY);
    }

    public JobLocks jobLocks() {
        return jobLocks;
    }

    /** Lets the background look for work at once. */
    public void wakeBackground() {
        wakeBackground.run();
    }
}
