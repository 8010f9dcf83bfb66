package org.diskspanner.neo4j.store;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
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
        this.stored = new Relationships(tx, config, true);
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
            if (tx.hasNode(wanted.node())) {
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

        /** Whether all that is wanted is there, with the right weights. */
        public boolean isComplete() {
            for (int i = 0; i < matches.length; i++) {
                if (!isRight(matches[i], wanted.targets().get(i))) {
                    return false;
                }
            }
            return true;
        }

        private boolean isRight(@Nullable Relationship relationship, Disk target) {
            return relationship != null && wanted.space().isDistance(stored.weight(relationship), owner(), target);
        }

        public boolean hasSurplus() {
            return !surplus.isEmpty();
        }

        /** The surplus that could be in no spanner of these disks: false, twice there, or the wrong way round. */
        public List<Relationship> unsound(LongFunction<@Nullable Disk> disks) {
            if (surplus.isEmpty() || wanted.owner() == null) {
                return List.copyOf(surplus);
            }
            LongHashSet ends = new LongHashSet();
            wanted.targets().forEach(target -> ends.add(target.id()));
            List<Relationship> unsound = new ArrayList<>();
            for (Relationship relationship : surplus) {
                Disk end = disks.apply(Relationships.end(relationship));
                if (end == null
                        || !end.outranks(owner())
                        || !wanted.space().meets(owner(), end)
                        || !isRight(relationship, end)
                        || !ends.add(end.id())) {
                    unsound.add(relationship);
                }
            }
            return unsound;
        }

        /** Takes the locks that mending needs beyond the node's own. False if one is taken, or a disk has gone. */
        public boolean tryLock(NoWaitLocks locks) {
            for (int i = 0; i < matches.length; i++) {
                Disk target = wanted.targets().get(i);
                Relationship match = matches[i];
                if (match != null && stored.weight(match) == wanted.space().distance(owner(), target)) {
                    continue;
                }
                // Neo4j locks both ends at the commit, even if only the weight changes.
                if (!locks.tryNode(target.id())
                        || !(match == null
                                ? tx.hasNode(target.id()) && tx.hasNode(wanted.node())
                                : locks.tryRelationship(match))) {
                    return false;
                }
            }
            return surplus.stream()
                    .allMatch(extra -> locks.tryRelationship(extra) && locks.tryNode(Relationships.end(extra)));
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
            surplus.clear();
        }

        public void removeUnsound(LongFunction<@Nullable Disk> disks) {
            List<Relationship> unsound = unsound(disks);
            unsound.forEach(Relationship::delete);
            removed += unsound.size();
            surplus.removeAll(new HashSet<>(unsound));
        }

        private Disk owner() {
            return Objects.requireNonNull(wanted.owner());
        }
    }

    public Comparison compare(WantedEdges wanted) {
        return new Comparison(wanted);
    }
}
