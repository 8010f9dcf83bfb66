package org.diskspanner.layer.live;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.List;
import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.DiskUpdate;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.construction.BuiltSpanner;
import org.diskspanner.layer.construction.EdgeChanges;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * A spanner that each commit updates, so that the relationships can be written in the user's transaction. The commit
 * that holds the layer's lock owns it. That commit calls {@link #prepare} before it writes, and afterwards either
 * {@link #commit} or {@link #undo}. The spanner also keeps the index's components up to date.
 */
public final class SynchronousSpanner extends LiveSpanner {
    /**
     * An update that is applied to the spanner, but not yet to the index.
     *
     * @param disks the new disks by node, with null for a removed one
     */
    private record Prepared(DiskUpdate update, LongObjectHashMap<@Nullable Disk> disks) {}

    /** Null between commits, when the spanner holds the committed disks. */
    private volatile @Nullable Prepared prepared;

    private SynchronousSpanner(DeferredSpanner from) {
        super(from.config, from.index, from.dirtyNodes, from.structure());
    }

    /**
     * Takes over a deferred spanner, with its dirty nodes, and closes it. No commit may be applied meanwhile, and from
     * then on each must go through the result. After a throw, neither spanner is of use, and the index is unharmed.
     */
    public static SynchronousSpanner takeOver(DeferredSpanner deferred, HeapLimit limit) {
        try (deferred) {
            deferred.catchUp(limit, Progress.NONE);
            SynchronousSpanner spanner = new SynchronousSpanner(deferred);
            spanner.prepare(List.of(), null, limit, Progress.NONE);
            spanner.commit();
            return spanner;
        }
    }

    @Override
    public boolean isCaughtUp() {
        return true;
    }

    @Override
    public int pending() {
        return dirtyNodes.nodes().size();
    }

    @Override
    @Nullable
    Disk heldDisk(long node) {
        Prepared now = prepared;
        return now != null && now.disks().containsKey(node) ? now.disks().get(node) : index.disk(node);
    }

    /**
     * Changes the spanner ahead of a commit. If this throws, the spanner is as it was, or else broken. A refusal for
     * lack of heap does not break it.
     *
     * @param changes each node at most once
     * @param space that of the changed disks, if any are left
     * @return the nodes whose edges have changed
     */
    public long[] prepare(List<NodeChange> changes, @Nullable Space space, HeapLimit limit, Progress progress) {
        lock.writeLock().lock();
        try {
            if (prepared != null) {
                change(unsettled -> {
                    throw new IllegalStateException("The last update of " + config + " was not settled");
                });
            }
            DiskUpdate update = index.plan(changes, space);
            LongObjectHashMap<@Nullable Disk> disks = new LongObjectHashMap<>(update.steps.size());
            update.steps.forEach(step -> disks.put(step.id(), step.after()));
            long[] owners = applyInParts(update, limit, progress);
            prepared = new Prepared(update, disks);
            return owners;
        } finally {
            lock.writeLock().unlock();
        }
    }

    private long[] applyInParts(DiskUpdate update, HeapLimit limit, Progress progress) {
        List<DiskChange> steps = update.steps;
        LongHashSet owners = new LongHashSet(4 * steps.size());
        int growth = DiskUpdate.growth(steps);
        int applied = 0;
        try {
            if (!steps.isEmpty() && !update.space.equals(structure().space())) {
                change(empty -> new BuiltSpanner(config, new DiskSnapshot(update.space, null), Progress.NONE));
            }
            while (applied < steps.size()) {
                // Deletes and small moves always pass, so that a full layer can be made smaller.
                if (growth > 0 || (growth == 0 && applied > 0)) {
                    limit.reserve(growthTo((long) index.size() + growth));
                }
                progress.checkCancelled();
                List<DiskChange> some =
                        steps.subList(applied, applied + Math.min(steps.size() - applied, stepsPerHeapCheck()));
                change(structure -> structure.apply(some, progress, owners::add));
                applied += some.size();
                limit.reserveWrites(structure().writes());
            }
            return owners.toArray();
        } catch (RuntimeException | Error e) {
            revert(update, applied);
            throw e;
        }
    }

    /**
     * Makes the prepared update visible to queries.
     *
     * @throws SpannerFault if only the spanner is broken. After any other throw, the index must be discarded too
     */
    public void commit() {
        DiskUpdate update = Objects.requireNonNull(prepared).update();
        change(structure -> {
            index.apply(update, structure.components(), structure.drainChanges());
            prepared = null;
            return structure;
        });
    }

    /** Takes the prepared update back. A throw breaks the spanner, and leaves the index unharmed. */
    public void undo() {
        DiskUpdate update = Objects.requireNonNull(prepared).update();
        lock.writeLock().lock();
        try {
            prepared = null;
            revert(update, update.steps.size());
        } finally {
            lock.writeLock().unlock();
        }
    }

    /**
     * Undoes the first {@code applied} steps of an update. The quadtree may end up with other edges than before, and the
     * nodes concerned are then marked as wrong.
     */
    private void revert(DiskUpdate update, int applied) {
        update.cancel();
        if (isBroken()) {
            return;
        }
        List<DiskChange> reversed =
                update.steps.stream().limit(applied).map(DiskChange::reversed).toList();
        change(structure -> {
            structure.apply(reversed, Progress.NONE, owner -> {});
            LongArrayList owners = new LongArrayList();
            EdgeChanges.PairVisitor addOwner = (a, b) -> {
                Disk first = index.inSlot(a);
                Disk second = index.inSlot(b);
                owners.add((first.outranks(second) ? second : first).id());
            };
            structure.changes().forEach(1, addOwner);
            structure.changes().forEach(-1, addOwner);
            dirtyNodes.addWrong(owners.toArray());
            if (owners.isEmpty()) {
                structure.drainChanges(); // else the components get the changes with the next commit
            }
            return structure;
        });
    }
}
