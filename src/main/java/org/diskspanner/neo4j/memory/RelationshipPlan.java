package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.util.List;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.layer.live.SynchronousSpanner;

/** What one commit does about the layer's relationships. */
public sealed interface RelationshipPlan {
    /**
     * With {@code sync: 'commit'}, the most nodes with wrong relationships that a commit repairs in addition to its
     * own. If there are more, the commit is refused with an error that asks for a retry.
     */
    int MOST_WRONG_NODES = 20_000;

    /**
     * The commit writes no relationships for the spanner.
     *
     * @param wrong nodes whose relationships the user has written, and which are wrong once it has committed
     */
    record Deferred(LongHashSet wrong) implements RelationshipPlan {}

    /**
     * The commit writes the relationships of an update that the spanner has prepared.
     *
     * @param changed nodes at which the update changes edges, and whose other relationships are right
     * @param wrong nodes at which any relationship may be wrong
     */
    record Immediate(SynchronousSpanner spanner, List<WantedEdges> changed, List<WantedEdges> wrong)
            implements RelationshipPlan {}

    static long[] nodesOf(List<WantedEdges> wanted) {
        return wanted.stream().mapToLong(WantedEdges::node).toArray();
    }
}
