package org.diskspanner.neo4j.commit;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.neo4j.commit.LayerChanges.Ends;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.work.BadInputException;
import org.neo4j.graphdb.Relationship;

/**
 * Stops client loops that would never end because they delete what the plugin recreates: a layer's relationships and
 * its metadata node.
 *
 * <p>A commit is <em>futile</em> if it only deletes or redirects those, or replaces the relationships with copies of
 * another type. A futile commit is refused after {@value #MOST} in a row in the database, if it deletes no relationship
 * or the total deleted exceeds twice the number stored. One that makes copies is refused as soon as the total exceeds
 * the number stored. Any other user commit resets the count, as does a job that changes the metadata.
 */
final class DeleteLoopDetector {
    private static final int MOST = 64;

    private volatile int commits;
    private long deleted;

    /** The most relationships that the layers have had during this run of futile commits. */
    private long stored;

    /** Looks at a transaction before the plugin writes to it. If it is futile, returns a check that may refuse it. */
    Optional<Runnable> judge(Tx tx, WriteSet writes, List<LayerCommit> parts) {
        List<LayerCommit> hit =
                parts.stream().filter(DeleteLoopDetector::comesBack).toList();
        if (hit.isEmpty() || !isFutile(tx, writes, hit)) {
            if (commits != 0) {
                restart();
            }
            return Optional.empty();
        }
        int cut = writes.deletedRelationshipCount();
        boolean copies = createdOfOtherTypes(tx, writes, hit).findAny().isPresent();
        long relationships = cut
                + hit.stream()
                        .mapToLong(part -> part.layer().relationships(tx).count())
                        .sum();
        return Optional.of(() -> count(hit.get(0), cut, relationships, copies));
    }

    private static boolean comesBack(LayerCommit part) {
        return !part.layer().status().isIn(Phase.DROPPING)
                && (part.changes().deletesMetadata()
                        || (!part.changes().cut().isEmpty()
                                && !part.layer().config().isManual()));
    }

    private static boolean isFutile(Tx tx, WriteSet writes, List<LayerCommit> hit) {
        Set<Ends> cut = new HashSet<>();
        hit.forEach(part -> cut.addAll(part.changes().cut()));
        return writes.deletedNodes().length
                        == hit.stream()
                                .filter(part -> part.changes().deletesMetadata())
                                .count()
                && writes.deletedRelationshipCount()
                        == hit.stream()
                                .mapToInt(part -> part.changes().cut().size())
                                .sum()
                && !writes.createdNodeOrEdited()
                && createdOfOtherTypes(tx, writes, hit)
                        .map(Ends::of)
                        .allMatch(ends -> cut.contains(ends) || cut.contains(ends.reversed()));
    }

    /** The created relationships that will stay. Those of a layer's type are corrected, and leave nothing behind. */
    private static Stream<Relationship> createdOfOtherTypes(Tx tx, WriteSet writes, List<LayerCommit> hit) {
        List<String> types = hit.stream()
                .filter(part -> !part.changes().cut().isEmpty())
                .map(part -> part.layer().config().relationshipType())
                .toList();
        return Arrays.stream(writes.createdRelationships())
                .mapToObj(tx::relationship)
                .filter(created -> !types.contains(created.getType().name()));
    }

    synchronized void restart() {
        commits = 0;
        deleted = 0;
        stored = 0;
    }

    private synchronized void count(LayerCommit part, int cut, long relationships, boolean copies) {
        stored = Math.max(stored, relationships);
        boolean pastAll = cut == 0 || deleted + cut > (copies ? stored : 2 * stored);
        if (pastAll && (copies || commits >= MOST)) {
            throw new BadInputException(refusal(part));
        }
        commits = commits + 1;
        deleted += cut;
    }

    private static String refusal(LayerCommit part) {
        LayerConfig config = part.layer().config();
        String drop = ", or remove the layer with spanner.drop(" + Text.show(config.name()) + ").";
        if (part.changes().cut().isEmpty()) {
            return "Node " + part.layer().metadataNode().node() + " holds the metadata of " + config
                    + ", and comes back"
                    + " when it is deleted, so deleting it again and again never ends. Leave it out with"
                    + " WHERE NOT n:SpannerLayer" + drop;
        }
        return "Relationships of type " + Text.show(config.relationshipType()) + " belong to " + config + ", and come"
                + " back when they are deleted, so deleting them again and again never ends. Leave that type out"
                + drop;
    }
}
