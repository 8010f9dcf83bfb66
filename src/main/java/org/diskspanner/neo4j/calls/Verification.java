package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongLongHashMap;
import java.util.HashSet;
import java.util.List;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.layer.construction.Constructions;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.layer.live.DeferredSpanner;
import org.diskspanner.neo4j.budget.HeapBudget;
import org.diskspanner.neo4j.budget.Reservation;
import org.diskspanner.neo4j.commit.LayerLock;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.DiskScan;
import org.diskspanner.neo4j.store.RelationshipReconciler;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.query.Findings;
import org.diskspanner.query.SpannerCheck;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Lock;

/** Checks a layer's stored relationships, and the answers of its memory, against its stored disks. */
public final class Verification {
    private static final int MOST_PROBLEMS = 100;

    /** How often the disks in memory and in the store are read, before a difference between them is reported. */
    private static final int MOST_READS = 5;

    /** The result of a check. The stretch is null for a connectivity layer, which has no relationships. */
    public record Verdict(List<String> problems, @Nullable Double maxStretch) {}

    private final Caller caller;
    private final Tx tx;
    private final OpenLayer layer;
    private LayerConfig config;
    private final CallerView layerView;
    private final Findings findings = new Findings(MOST_PROBLEMS);

    /** Each node's component id in memory when the store was read. Null if the layer has failed. */
    private @Nullable LongLongHashMap componentIds;

    /** The disks in memory, if some of their relationships are yet to be written. */
    private @Nullable DiskSnapshot unwritten;

    public Verification(Caller caller, @Nullable String name) {
        this.caller = caller;
        this.tx = caller.tx();
        this.layer = caller.layer(name);
        this.config = layer.config();
        this.layerView = new CallerView(caller, name);
    }

    /**
     * Runs the check. If relationships are pending, it builds a separate spanner of the same disks, and measures the
     * stretch of that. It only reads the layer's own spanner, so it can be terminated at any point.
     */
    public Verdict run() {
        try (JobProgress job = layer.job(tx::checkRunning);
                Reservation room = HeapBudget.openForLongWork(caller.layers().database(), config, job)) {
            SpannerCheck check = read(room, job);
            if (unwritten != null) {
                addEdgesOf(unwritten, check, room, job);
            }
            Double stretch = config.construction().hasRelationships() ? check.stretch(config.epsilon(), job) : null;
            if (componentIds != null) {
                compare(check.trueComponents(job), componentIds);
            }
            return new Verdict(findings.lines(), stretch);
        }
    }

    /** Reads the store with commits and batches locked out. The locks are released before the slow searches begin. */
    private SpannerCheck read(Reservation room, JobProgress job) {
        if (!caller.layers().database().isWritable()) {
            return readAs(false, room, job);
        }
        layer.checkRole(job);
        Lock lock = layer.metadataNode().lockShared(tx);
        LayerLock.excludeBatches(tx, layer);
        try {
            return readAs(true, room, job);
        } finally {
            if (!tx.isTerminated()) {
                LayerLock.admitBatches(tx, layer);
                lock.release();
            }
        }
    }

    /** Only the writer can tell pending relationships from wrong ones. Its role is that at the start of the call. */
    private SpannerCheck readAs(boolean writer, Reservation room, JobProgress job) {
        DiskSnapshot inMemory = readMemory();
        config = layer.config();
        Relationships stored = layer.relationships(tx);
        long checkBytes = SpannerCheck.heapBytes(tx.countNodes(config.label()), stored.count());
        room.reserve(checkBytes);
        DiskScan scan = DiskScan.in(tx, config, layerView.fixedSpace(), room::addDisks, job);
        // A trigger in another layer's batch writes disks without this layer's lock, possibly between the two reads.
        for (int reads = 1; reads < MOST_READS && inMemory != null && !haveSameDisks(inMemory, scan); reads++) {
            tx.pause();
            inMemory = readMemory();
            scan = DiskScan.in(tx, config, layerView.fixedSpace(), reservedAlready -> {}, job);
        }
        scan.malformed().values().forEach(why -> findings.add(() -> why));
        SpannerCheck check = new SpannerCheck(scan.space(), scan.disks(), findings);
        job.begin("reading relationships", stored.count());
        if (inMemory != null && writer && config.isDeferred() && layer.status().mayLag()) {
            unwritten = inMemory;
            if (layer.status().spanner() instanceof DeferredSpanner spanner) {
                spanner.withReadLock(job, () -> compareWrittenNodes(spanner, stored, job));
            }
            return check;
        }
        stored.scan(relationship -> {
            check.relationship(
                    Relationships.start(relationship), Relationships.end(relationship), stored.weight(relationship));
            job.advance(1);
            return true;
        });
        return check;
    }

    private static boolean haveSameDisks(DiskSnapshot inMemory, DiskScan scan) {
        return inMemory.size() == scan.disks().size() && new HashSet<>(scan.disks()).containsAll(inMemory.disks());
    }

    /** Compares the store with the layer's spanner at the nodes for which nothing is pending. */
    private void compareWrittenNodes(DeferredSpanner spanner, Relationships stored, Progress progress) {
        LongHashSet dirty = spanner.dirtyNodes().nodes();
        LongHashSet nodes = new LongHashSet();
        spanner.disks().disks().forEach(disk -> nodes.add(disk.id()));
        stored.scan(relationship -> {
            nodes.add(Relationships.start(relationship));
            progress.advance(1);
            return true;
        });
        RelationshipReconciler reconciler = new RelationshipReconciler(tx, config);
        for (long node : nodes.toArray()) {
            progress.checkCancelled();
            WantedEdges wanted = spanner.wanted(node);
            if (dirty.contains(node)
                    || spanner.isBehindAt(node)
                    || wanted.targets().stream().anyMatch(target -> spanner.isBehindAt(target.id()))) {
                continue;
            }
            RelationshipReconciler.Comparison found = reconciler.compare(wanted);
            if (!found.isComplete()
                    || found.unsound(spanner::disk).stream().anyMatch(extra -> !spanner.isBehindAt(extra.end()))) {
                findings.add(() -> "A relationship that leaves node " + node + " is missing, false or has the wrong"
                        + " weight, although the node is not pending.");
            }
        }
    }

    private void addEdgesOf(DiskSnapshot disks, SpannerCheck check, Reservation room, Progress progress) {
        Footprint spanner = Constructions.estimateSpanner(config, disks);
        room.reserve(SpannerCheck.heapBytes(disks.size(), spanner.edges()) + spanner.heapBytes());
        Constructions.forEachEdge(
                config,
                disks,
                progress,
                (owner, target) -> check.relationship(
                        owner.id(), target.id(), disks.space().distance(owner, target)));
    }

    /** Reads the components that memory has, and returns its disks. Null if the layer has failed. */
    private @Nullable DiskSnapshot readMemory() {
        String failure = layer.status().failure();
        if (failure != null) {
            findings.add(() -> "The layer has failed: " + failure);
            componentIds = null;
            return null;
        }
        LongLongHashMap ids = new LongLongHashMap();
        componentIds = ids;
        return layerView.read((view, none) -> {
            DiskSnapshot disks = CallerView.committed(view, "spanner.verify").snapshot();
            disks.disks().forEach(disk -> ids.put(disk.id(), view.componentId(disk)));
            return disks;
        });
    }

    private void compare(List<List<Disk>> components, LongLongHashMap ids) {
        LongLongHashMap firstNodes = new LongLongHashMap();
        for (List<Disk> component : components) {
            long first = component.get(0).id();
            long id = ids.getOrDefault(first, -1);
            if (id >= 0 && !firstNodes.putIfAbsent(id, first)) {
                findings.add(() -> "Memory wrongly connects nodes " + first + " and " + firstNodes.get(id) + ".");
            }
            for (Disk disk : component) {
                if (!ids.containsKey(disk.id())) {
                    findings.add(() -> "Memory lacks the disk of node " + disk.id() + ".");
                } else if (ids.remove(disk.id()) != id && id >= 0) {
                    findings.add(() -> "Memory wrongly separates nodes " + first + " and " + disk.id() + ".");
                }
            }
        }
        for (long node : ids.keys().toArray()) {
            findings.add(() -> "Memory holds node " + node + ", which is no disk.");
        }
    }
}
