package org.diskspanner.neo4j;

import com.carrotsearch.hppc.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.diskspanner.layer.WantedEdges;
import org.diskspanner.neo4j.store.Stamp;

/** What one transaction is to write for one layer, and what memory must do once its fate is known. */
final class Prepared {
    final LiveLayer layer;

    /** The stamp that the transaction writes. */
    final Stamp stamp;

    /** The disks that it changes, for the journal. */
    final long[] nodes;

    /** False if the layer had no memory, so that no relationships follow the disks. */
    final boolean inMemory;

    /** Nodes at which the update changes edges. Their other relationships are right. */
    final List<WantedEdges> changed = new ArrayList<>();

    /** Nodes taken from the drift, at which anything may be wrong. */
    final List<WantedEdges> drifted = new ArrayList<>();

    /** Whether drifted nodes keep their surplus, because other nodes still wait for their additions. */
    boolean additionsOnly;

    /** Drifted nodes that did keep some. */
    final LongArrayList surplus = new LongArrayList();

    Prepared(LiveLayer layer, Stamp stamp, long[] nodes, boolean inMemory) {
        this.layer = layer;
        this.stamp = stamp;
        this.nodes = nodes;
        this.inMemory = inMemory;
    }
}
