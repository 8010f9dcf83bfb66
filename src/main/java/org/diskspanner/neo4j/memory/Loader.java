package org.diskspanner.neo4j.memory;

import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.Constructions;
import org.diskspanner.layer.HeapLimit;
import org.diskspanner.layer.LayerState;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.DiskReader.Scan;
import org.diskspanner.neo4j.store.Mender;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.NotFoundException;

/** Derives a layer's memory from the database. It takes no lock and writes nothing, so anybody may wait for it. */
public final class Loader {
    private Loader() {}

    /** Reads all disks, unless their number alone shows that the layer cannot fit. */
    public static Scan read(Tx tx, LayerConfig config, @Nullable Space space, HeapLimit limit, Progress progress) {
        limit.check(Constructions.leastHeapBytes(tx.countNodes(config.label())));
        return new DiskReader(tx, config, space).readAll(progress);
    }

    /** Memory for the committed disks, with its drift. */
    static LayerState load(Database database, LayerConfig config, Stamp stamp, HeapLimit limit, Progress progress) {
        database.awaitApplied();
        Scan scan;
        try (Tx tx = database.begin()) {
            scan = read(tx, config, stamp.space(), limit, progress);
        }
        limit.check(Constructions.estimate(config, scan.space(), scan.disks()).heapBytes());
        LayerState state = new LayerState(config, scan.space(), scan.disks(), scan.incomplete(), progress);
        findDrift(database, config, stamp, state, progress);
        return state;
    }

    /** Compares all stored relationships with memory, which must have no prepared update. */
    static void findDrift(Database database, LayerConfig config, Stamp stamp, LayerState state, Progress progress) {
        if (!Relationships.areOwned(config, stamp)) {
            return;
        }
        long[] disks = state.nodes();
        progress.begin("comparing relationships", disks.length);
        try (Tx tx = database.begin()) {
            Relationships stored = new Relationships(tx, config, stamp);
            if (stored.count() == 0) {
                state.drift().wrong().addAll(state.edgeCount() == 0 ? new long[0] : disks);
                return;
            }
            Mender mender = new Mender(tx, config);
            for (int i = 0; i < disks.length; i++) {
                noteDrift(mender, state, disks[i]);
                if (i % 1024 == 1023) {
                    progress.advance(1024);
                }
            }
            // Where all disks agree and the count does too, no relationship leaves any other node.
            if (state.drift().size() > 0 || stored.count() != state.edgeCount()) {
                findStrays(stored, state);
            }
        }
    }

    /** Puts a node into the drift, unless its relationships are right. */
    static void noteDrift(Mender mender, LayerState state, long node) {
        try {
            Mender.Comparison comparison = mender.compare(state.wantedEdges(node));
            if (!comparison.isComplete() || !comparison.unsound(state::disk).isEmpty()) {
                state.drift().wrong().add(node);
            } else if (comparison.hasSurplus()) {
                state.drift().surplus().add(node);
            }
        } catch (NotFoundException e) {
            state.drift().wrong().add(node); // a commit from elsewhere, which the next catch-up brings in
        }
    }

    private static void findStrays(Relationships stored, LayerState state) {
        stored.scan(relationship -> {
            long start = Relationships.start(relationship);
            if (state.disk(start) == null) {
                state.drift().wrong().add(start);
            }
            return true;
        });
    }
}
