package org.diskspanner.neo4j.jobs;

import org.diskspanner.neo4j.store.Blocker;

/** What has come of a {@link Batch}'s try to write one node. */
sealed interface NodeAttempt {

    /** The batch will write the node, or the node needs no writing. */
    record Added() implements NodeAttempt {}

    /** The node needs an edge to a deleted disk. The spanner must catch up before the node is written. */
    record Outdated() implements NodeAttempt {}

    /** Another transaction holds a lock that writing the node needs. */
    record Blocked(Blocker blocker) implements NodeAttempt {}

    default boolean isAdded() {
        return this instanceof Added;
    }
}
