package org.diskspanner.neo4j.store;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.neo4j.kernel.RelationshipReader;
import org.diskspanner.neo4j.kernel.RelationshipReader.Link;
import org.diskspanner.neo4j.kernel.Tx;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.RelationshipType;

/**
 * Compares a node's outgoing relationships with its {@link WantedEdges}, and creates, updates and deletes relationships
 * to match. No other code creates a layer's relationships. Use it on the transaction's thread only.
 */
public final class RelationshipReconciler {
    /** Up to this many targets, a scan beats a hash table. */
    private static final int FEW = 16;

    private final Tx tx;
    private final LayerConfig config;
    private final RelationshipType type;
    private final RelationshipReader stored;
    private long added;
    private long removed;

    public RelationshipReconciler(Tx tx, LayerConfig config) {
        this.tx = tx;
        this.config = config;
        this.type = RelationshipType.withName(config.relationshipType());
        this.stored = tx.relationshipReader(config.relationshipType(), config.weightProperty());
    }

    public long added() {
        return added;
    }

    public long removed() {
        return removed;
    }

    /** One node's stored and wanted edges. A stored relationship that is not wanted is <em>surplus</em>. */
    public final class Comparison {
        private final WantedEdges wanted;

        /** For each wanted target, the relationship that leads to it, or null. */
        private final @Nullable Link[] matches;

        private final List<Link> surplus = new ArrayList<>(0);
        private final int storedCount;

        private Comparison(WantedEdges wanted, List<Link> links) {
            this.wanted = wanted;
            this.storedCount = links.size();
            this.matches = new Link[wanted.targets().size()];
            LongIntHashMap indexOf = matches.length > FEW ? new LongIntHashMap(matches.length) : null;
            for (int i = 0; indexOf != null && i < matches.length; i++) {
                indexOf.put(wanted.targets().get(i).id(), i);
            }
            for (Link link : links) {
                int index = indexOf == null ? -1 : indexOf.getOrDefault(link.end(), -1);
                for (int i = 0; indexOf == null && i < matches.length; i++) {
                    index = wanted.targets().get(i).id() == link.end() ? i : index;
                }
                if (index >= 0 && matches[index] == null) {
                    matches[index] = link;
                } else {
                    surplus.add(link);
                }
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

        private boolean isRight(@Nullable Link link, Disk target) {
            return link != null && wanted.space().isDistance(link.weight(), owner(), target);
        }

        public int storedCount() {
            return storedCount;
        }

        public boolean hasSurplus() {
            return !surplus.isEmpty();
        }

        /**
         * The surplus relationships that no spanner of these disks could have: those whose disks are gone or do not
         * meet, that have a wrong weight or direction, or that are duplicates.
         */
        public List<Link> unsound(LongFunction<@Nullable Disk> disks) {
            if (surplus.isEmpty() || wanted.owner() == null) {
                return List.copyOf(surplus);
            }
            LongHashSet ends = new LongHashSet();
            wanted.targets().forEach(target -> ends.add(target.id()));
            List<Link> unsound = new ArrayList<>();
            for (Link link : surplus) {
                Disk end = disks.apply(link.end());
                if (end == null
                        || end.dimensions() != owner().dimensions()
                        || !end.outranks(owner())
                        || !wanted.space().meets(owner(), end)
                        || !isRight(link, end)
                        || !ends.add(end.id())) {
                    unsound.add(link);
                }
            }
            return unsound;
        }

        /** The node that the relationships leave. */
        public long node() {
            return wanted.node();
        }

        /** The other ends of the relationships to create, edit or delete. Neo4j locks both ends even for a weight. */
        public long[] endsToLock() {
            LongArrayList ends = new LongArrayList(matches.length + surplus.size());
            for (int i = 0; i < matches.length; i++) {
                if (!hasExactWeight(i)) {
                    ends.add(wanted.targets().get(i).id());
                }
            }
            surplus.forEach(extra -> ends.add(extra.end()));
            return ends.toArray();
        }

        private boolean hasExactWeight(int target) {
            Link match = matches[target];
            return match != null
                    && match.weight()
                            == wanted.space().distance(owner(), wanted.targets().get(target));
        }

        /** Whether both ends of each missing relationship are still disks. */
        public boolean canAdd(LongPredicate isDisk) {
            for (int i = 0; i < matches.length; i++) {
                if (matches[i] == null
                        && !(isDisk.test(node())
                                && isDisk.test(wanted.targets().get(i).id()))) {
                    return false;
                }
            }
            return true;
        }

        /** Locks the relationships to edit or delete, once their ends are locked. Returns the blocker if that fails. */
        public Optional<Blocker> tryLockRelationships(NoWaitLocks locks) {
            Optional<Blocker> blocker = Optional.empty();
            for (int i = 0; blocker.isEmpty() && i < matches.length; i++) {
                Link match = matches[i];
                if (match != null && !hasExactWeight(i)) {
                    blocker = locks.tryForEdit(match.id());
                }
            }
            for (int i = 0; blocker.isEmpty() && i < surplus.size(); i++) {
                blocker = locks.tryForDelete(node(), surplus.get(i));
            }
            return blocker;
        }

        /** After writing: whether the node still has all that is wanted, and no more surplus than it was left with. */
        public boolean isUnchanged() {
            Comparison again = compare(wanted);
            return again.isComplete() && again.surplus.equals(surplus);
        }

        /** Creates what is missing, and sets the weights that are wrong at nodes that may have moved. */
        public void add(LongPredicate mayHaveMoved) {
            boolean ownerMoved = mayHaveMoved.test(wanted.node());
            for (int i = 0; i < matches.length; i++) {
                Disk target = wanted.targets().get(i);
                Link match = matches[i];
                if (match == null) {
                    tx.node(wanted.node())
                            .createRelationshipTo(tx.node(target.id()), type)
                            .setProperty(config.weightProperty(), wanted.space().distance(owner(), target));
                    added++;
                } else if (ownerMoved || mayHaveMoved.test(target.id())) {
                    double distance = wanted.space().distance(owner(), target);
                    if (match.weight() != distance) {
                        tx.relationship(match.id()).setProperty(config.weightProperty(), distance);
                    }
                }
            }
        }

        public void removeSurplus() {
            remove(surplus);
            surplus.clear();
        }

        public void removeUnsound(LongFunction<@Nullable Disk> disks) {
            List<Link> unsound = unsound(disks);
            remove(unsound);
            surplus.removeAll(new HashSet<>(unsound));
        }

        private void remove(List<Link> links) {
            links.forEach(link -> tx.relationship(link.id()).delete());
            removed += links.size();
        }

        private Disk owner() {
            return Objects.requireNonNull(wanted.owner());
        }
    }

    /** Reads the relationships that leave a node, with their weights if the node is a disk. */
    public Comparison compare(WantedEdges wanted) {
        return new Comparison(wanted, stored.leaving(wanted.node(), end -> wanted.owner() != null));
    }

    /**
     * Like {@link #compare}, but reads no weights. {@link Comparison#add} then rewrites every weight at a moved node.
     */
    public Comparison compareEnds(WantedEdges wanted) {
        return new Comparison(wanted, stored.leaving(wanted.node(), end -> false));
    }
}
