package org.diskspanner.neo4j.store;

import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.WantedEdges;
import org.diskspanner.neo4j.kernel.Tx;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;

/** Makes the relationships that leave a node those that memory wants. It is the only code that creates them. */
public final class Mender {
    /** Up to this many targets, a scan beats a hash table. */
    private static final int FEW = 16;

    private final Tx tx;
    private final LayerConfig config;
    private final RelationshipType type;
    private final Relationships stored;
    private long added;
    private long removed;

    public Mender(Tx tx, LayerConfig config) {
        this.tx = tx;
        this.config = config;
        this.type = RelationshipType.withName(config.relationshipType());
        this.stored = new Relationships(tx, config);
    }

    public long added() {
        return added;
    }

    public long removed() {
        return removed;
    }

    /** What is stored at one node, beside what is wanted. */
    public final class Comparison {
        private final WantedEdges wanted;

        /** By target. */
        private final @Nullable Relationship[] matches;

        private final List<Relationship> surplus = new ArrayList<>();
        private final LongIntHashMap indexOf = new LongIntHashMap(0);

        private Comparison(WantedEdges wanted) {
            this.wanted = wanted;
            this.matches = new Relationship[wanted.targets().size()];
            for (int i = 0; matches.length > FEW && i < matches.length; i++) {
                indexOf.put(wanted.targets().get(i).id(), i);
            }
            if (wanted.owner() != null || tx.hasNode(wanted.node())) {
                stored.forEachAt(wanted.node(), Direction.OUTGOING, this::match);
            }
        }

        private void match(Relationship relationship) {
            long end = Relationships.end(relationship);
            int index = indexOf.getOrDefault(end, -1);
            for (int i = 0; matches.length <= FEW && i < matches.length; i++) {
                index = wanted.targets().get(i).id() == end ? i : index;
            }
            if (index >= 0 && matches[index] == null) {
                matches[index] = relationship;
            } else {
                surplus.add(relationship);
            }
        }

        /** Whether nothing needs mending. */
        public boolean agrees() {
            for (int i = 0; i < matches.length; i++) {
                Relationship match = matches[i];
                if (match == null
                        || !wanted.space()
                                .isDistance(
                                        stored.weight(match),
                                        owner(),
                                        wanted.targets().get(i))) {
                    return false;
                }
            }
            return !hasSurplus();
        }

        public boolean hasSurplus() {
            return !surplus.isEmpty();
        }

        /** Creates what is missing, and sets the weights that are wrong at nodes that may have moved. */
        public void add(LongPredicate mayHaveMoved) {
            boolean ownerMoved = mayHaveMoved.test(wanted.node());
            for (int i = 0; i < matches.length; i++) {
                Disk target = wanted.targets().get(i);
                Relationship match = matches[i];
                if (match == null) {
                    tx.node(wanted.node())
                            .createRelationshipTo(tx.node(target.id()), type)
                            .setProperty(config.weightProperty(), wanted.space().distance(owner(), target));
                    added++;
                } else if (ownerMoved || mayHaveMoved.test(target.id())) {
                    double distance = wanted.space().distance(owner(), target);
                    if (stored.weight(match) != distance) {
                        match.setProperty(config.weightProperty(), distance);
                    }
                }
            }
        }

        public void removeSurplus() {
            surplus.forEach(Relationship::delete);
            removed += surplus.size();
        }

        private Disk owner() {
            return Objects.requireNonNull(wanted.owner());
        }
    }

    public Comparison compare(WantedEdges wanted) {
        return new Comparison(wanted);
    }
}
