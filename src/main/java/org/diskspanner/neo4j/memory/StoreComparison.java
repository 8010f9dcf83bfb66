package org.diskspanner.neo4j.memory;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.layer.live.DeferredSpanner;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.RelationshipReconciler;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.work.Chunks;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/** Finds a spanner's dirty nodes by comparing its edges with the stored relationships. Takes no lock of Neo4j's. */
final class StoreComparison {
    /** How many disks one transaction compares. */
    private static final int PART = 4096;

    private StoreComparison() {}

    /** Compares all relationships of the layer, on all cores, for a spanner that was just built. */
    static void compareAll(Database database, LayerMetadata metadata, DeferredSpanner spanner, Progress progress) {
        List<Disk> disks = spanner.disks().disks();
        try (Tx tx = database.begin()) {
            Relationships stored = new Relationships(tx, spanner.config(), metadata);
            if (stored.count() == 0) {
                if (spanner.edgeCount() > 0) {
                    spanner.dirtyNodes()
                            .addWrong(disks.stream().mapToLong(Disk::id).toArray());
                }
                return;
            }
            long closed = database.lastClosed();
            long found = compareDisks(database, spanner, disks, progress);
            // If the disks' own relationships are all that there are, none leaves any other node. The two counts show
            // that only if no commit has come between them.
            if (found != stored.count() || database.hasCommitsAfter(closed)) {
                findOtherOwners(stored, spanner, progress);
            }
        }
    }

    /** Returns how many relationships leave the disks. */
    private static long compareDisks(Database database, LiveSpanner spanner, List<Disk> disks, Progress progress) {
        progress.begin("comparing relationships", disks.size());
        AtomicLong found = new AtomicLong();
        Chunks.inParts(disks.size(), PART, (from, to) -> {
            try (Tx tx = database.begin()) {
                RelationshipReconciler reconciler = new RelationshipReconciler(tx, spanner.config());
                long relationships = 0;
                for (WantedEdges wanted : spanner.wanted(disks.subList(from, to))) {
                    relationships += compare(reconciler, spanner, wanted);
                }
                found.addAndGet(relationships);
            }
            progress.advance(to - from);
        });
        return found.get();
    }

    /** Makes a node dirty unless its relationships are right. Returns how many it has. */
    static int compare(RelationshipReconciler reconciler, LiveSpanner spanner, WantedEdges wanted) {
        RelationshipReconciler.Comparison comparison = reconciler.compare(wanted);
        if (!comparison.isComplete() || !comparison.unsound(spanner::disk).isEmpty()) {
            spanner.dirtyNodes().addWrong(wanted.node());
        } else if (comparison.hasSurplus()) {
            spanner.dirtyNodes().addSurplus(wanted.node());
        }
        return comparison.storedCount();
    }

    /** Marks as wrong each node that is not a disk but has outgoing relationships of the layer. */
    private static void findOtherOwners(Relationships stored, LiveSpanner spanner, Progress progress) {
        StepCounter steps = new StepCounter(progress);
        stored.scan(relationship -> {
            long start = Relationships.start(relationship);
            if (spanner.disk(start) == null) {
                spanner.dirtyNodes().addWrong(start);
            }
            steps.add(1);
            return true;
        });
    }
}
