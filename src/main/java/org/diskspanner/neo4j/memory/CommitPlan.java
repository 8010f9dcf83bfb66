package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.Drift;
import org.diskspanner.layer.LayerState;
import org.diskspanner.layer.WantedEdges;
import org.diskspanner.neo4j.store.Stamp;
import org.jspecify.annotations.Nullable;

/**
 * What one transaction that has a layer's lock is to write, and what memory must do once its fate is known.
 *
 * @param found the stamp under the lock
 * @param stamp the stamp to write
 * @param nodes the nodes whose disks it changes, for the journal
 * @param memory null if the layer had none, so that no relationships follow the disks
 * @param changed nodes at which the update changes edges, and whose other relationships are right
 * @param suspect nodes at which any relationship may be wrong
 * @param drifted nodes taken from the drift, of which the same holds
 * @param later nodes that join the drift, in a background layer
 */
public record CommitPlan(
        LayerConfig config,
        Stamp found,
        Stamp stamp,
        LongHashSet nodes,
        @Nullable LayerState memory,
        List<WantedEdges> changed,
        List<WantedEdges> suspect,
        Drift.@Nullable Portion drifted,
        LongHashSet later) {
    /** With lists that are yet to be filled. */
    static CommitPlan of(
            LayerConfig config,
            Stamp found,
            Stamp stamp,
            LongHashSet nodes,
            @Nullable LayerState memory,
            Drift.@Nullable Portion drifted) {
        return new CommitPlan(
                config, found, stamp, nodes, memory, new ArrayList<>(), new ArrayList<>(), drifted, new LongHashSet());
    }

    /** Every node whose outgoing relationships the commit may touch, or leaves wrong. */
    LongHashSet touched() {
        LongHashSet touched = later.clone();
        Stream.of(changed, suspect, drifted == null ? List.<WantedEdges>of() : drifted.nodes())
                .flatMap(List::stream)
                .forEach(wanted -> touched.add(wanted.node()));
        return touched;
    }
}
