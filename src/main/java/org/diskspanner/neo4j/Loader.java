package org.diskspanner.neo4j;

import com.carrotsearch.hppc.LongArrayList;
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
    static LayerState load(
            Database database, LayerConfig config, @Nullable Space space, HeapLimit limit, Progress progress) {
        Scan scan;
        try (Tx tx = database.begin()) {
            scan = read(tx, config, space, limit, progress);
        }
        limit.check(Constructions.estimate(config, scan.space(), scan.disks()).heapBytes());
        LayerState state = new LayerState(config, scan.space(), scan.disks(), scan.incomplete(), progress);
        findDrift(database, config, state, progress);
        return state;
    }

    /** Compares all stored relationships with memory, which must have no prepared update. */
    static void findDrift(Database database, LayerConfig config, LayerState state, Progress progress) {
        if (!config.construction().hasRelationships()) {
            return;
        }
        LongArrayList disks = new LongArrayList();
        state.read(committed -> {
            committed.forEachDisk(disk -> disks.add(disk.id()));
            return disks;
        });
        progress.begin("comparing relationships", disks.size());
        try (Tx tx = database.begin()) {
            Relationships stored = new Relationships(tx, config);
            if (stored.count() == 0) {
                state.drift().wrong().addAll(disks.toArray());
                return;
            }
            Mender mender = new Mender(tx, config);
            for (int i = 0; i < disks.size(); i++) {
                if (!agrees(mender, state, disks.get(i))) {
                    state.drift().wrong().add(disks.get(i));
                }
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

    private static boolean agrees(Mender mender, LayerState state, long node) {
        try {
            return mender.compare(state.wantedEdges(node)).agrees();
        } catch (NotFoundException e) {
            return false; // a commit from elsewhere, which the next catch-up brings in
        }
    }

    private static void findStrays(Relationships stored, LayerState state) {
        stored.scan(relationship -> {
            long start = Relationships.start(relationship);
            if (state.read(committed -> committed.disk(start) == null)) {
                state.drift().surplus().add(start);
            }
            return true;
        });
    }
}
