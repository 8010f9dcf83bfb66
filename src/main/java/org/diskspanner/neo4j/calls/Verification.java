package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongLongHashMap;
import java.util.List;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.neo4j.Heap;
import org.diskspanner.neo4j.Job;
import org.diskspanner.neo4j.LiveLayer;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.DiskReader.Scan;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.query.Findings;
import org.diskspanner.query.SpannerCheck;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Lock;

/** Checks a layer's stored relationships, and the answers of its memory, against its stored disks. */
public final class Verification {
    private static final int MOST_PROBLEMS = 100;

    /** The stretch is null for a layer without relationships. */
    public record Verdict(List<String> problems, @Nullable Double maxStretch) {}

    private final Caller caller;
    private final Tx tx;
    private final LiveLayer layer;
    private final LayerConfig config;
    private final Sight sight;
    private final Findings findings = new Findings(MOST_PROBLEMS);

    /** By node, as memory had them when the disks were read. Null if the layer has failed. */
    private @Nullable LongLongHashMap componentIds;

    public Verification(Caller caller, @Nullable String name) {
        this.caller = caller;
        this.tx = caller.tx();
        this.layer = caller.layer(name);
        this.config = layer.config();
        this.sight = new Sight(caller, name);
    }

    public Verdict run() {
        try (Job job = layer.job(tx::checkRunning)) {
            SpannerCheck check = read(job);
            Double stretch = config.construction().hasRelationships() ? check.stretch(config.epsilon(), job) : null;
            if (componentIds != null) {
                compare(check.trueComponents(job), componentIds);
            }
            return new Verdict(findings.lines(), stretch);
        }
    }

    /** Writers wait while this reads, but not during the searches that follow. */
    private SpannerCheck read(Job job) {
        Lock lock = caller.layers().database().isWritable()
                ? tx.api().acquireReadLock(tx.node(layer.metadata().node()))
                : null;
        try {
            readMemory();
            Relationships stored = new Relationships(tx, config);
            Heap.limit(config, layer).check(SpannerCheck.heapBytes(tx.countNodes(config.label()), stored.count()));
            Scan scan = new DiskReader(tx, config, sight.fixedSpace()).readAll(findings, job);
            SpannerCheck check = new SpannerCheck(scan.space(), scan.disks(), findings);
            job.begin("reading relationships", stored.count());
            stored.scan(relationship -> {
                check.relationship(
                        Relationships.start(relationship),
                        Relationships.end(relationship),
                        stored.weight(relationship));
                job.advance(1);
                return true;
            });
            return check;
        } finally {
            if (lock != null) {
                lock.release();
            }
        }
    }

    private void readMemory() {
        String failure = layer.failure();
        if (failure != null) {
            findings.add(() -> "The layer has failed: " + failure);
            return;
        }
        componentIds = sight.read((view, none) -> {
            LongLongHashMap ids = new LongLongHashMap();
            Sight.committed(view, "spanner.verify").forEachDisk(disk -> ids.put(disk.id(), view.componentId(disk)));
            return ids;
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
