package org.diskspanner.layer.live;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import java.util.List;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.DiskUpdate;
import org.diskspanner.layer.construction.BuiltSpanner;
import org.diskspanner.layer.construction.Constructions;
import org.diskspanner.layer.index.BeforeImages;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * A spanner that commits do not update. The job that holds the layer's job lock owns it, and periodically calls {@link
 * #catchUp}, which applies all commits so far as one update. So a disk that has moved ten times costs one move.
 *
 * <p>Every spanner is built as one of these, while commits go on. That of a layer with {@code sync: 'commit'} is then
 * handed over to a {@link SynchronousSpanner}.
 */
public final class DeferredSpanner extends LiveSpanner implements AutoCloseable {
    /** The disks that the spanner holds, where they differ from the committed ones. */
    private final BeforeImages held;

    /** The revision of the index up to which all changes are in the spanner and its dirty nodes. */
    private volatile long reached;

    /** The disks that the spanner holds. */
    private volatile DiskSnapshot disks;

    private DeferredSpanner(
            LayerConfig config, DiskIndex index, BeforeImages held, DiskSnapshot disks, Progress progress) {
        super(config, index, new DirtyNodes(), new BuiltSpanner(config, disks, progress));
        this.held = held;
        this.reached = held.revision();
        this.disks = disks;
    }

    /**
     * Builds the spanner of the latest commit, with no dirty nodes. It must be closed in the end.
     *
     * @throws BadInputException if it is not expected to fit the limit, or the disks do not suit the config
     */
    public static DeferredSpanner build(LayerConfig config, DiskIndex index, HeapLimit limit, Progress progress) {
        BeforeImages held = index.keepBeforeImages();
        try {
            DiskSnapshot disks = held.advance().disks();
            Constructions.checkTakes(config, disks);
            limit.reserve(Constructions.estimateSpanner(config, disks).heapBytes());
            return new DeferredSpanner(config, index, held, disks, progress);
        } catch (RuntimeException | Error e) {
            held.close();
            throw e;
        }
    }

    /** The disks that the spanner holds. */
    public DiskSnapshot disks() {
        return disks;
    }

    /** How many nodes have changed since the spanner last caught up. */
    public int behind() {
        return held.size();
    }

    /** Whether a node has changed since the spanner last caught up. */
    public boolean isBehindAt(long node) {
        return held.hasChanged(node);
    }

    @Override
    public boolean isCaughtUp() {
        return reached >= index.revision();
    }

    @Override
    public int pending() {
        // During a catch-up, the changes are neither among the before-images nor among the dirty nodes.
        int least = isCaughtUp() ? 0 : 1;
        long[] changed = held.changedNodes();
        LongHashSet nodes = dirtyNodes.nodes();
        nodes.addAll(changed);
        return Math.max(least, nodes.size());
    }

    @Override
    @Nullable
    Disk heldDisk(long node) {
        return held.disk(node);
    }

    @Override
    public long heapBytes() {
        return super.heapBytes() + held.heapBytes();
    }

    /**
     * Applies all commits so far, and marks the nodes whose edges change as {@link DirtyNodes#addWrong wrong}. Only the
     * owner may call it. Any throw {@link #isBroken breaks} the spanner, including that for exceeding the heap limit.
     *
     * @return the nodes whose disks have changed
     */
    public long[] catchUp(HeapLimit limit, Progress progress) {
        LongArrayList changed = new LongArrayList();
        if (!isCaughtUp()) {
            change(behind -> {
                BeforeImages.Delta delta = held.advance();
                delta.steps().forEach(step -> changed.add(step.id()));
                LongHashSet owners = new LongHashSet();
                BuiltSpanner next = update(behind, delta, limit, progress, owners);
                dirtyNodes.addWrong(owners.toArray());
                disks = delta.disks();
                reached = held.revision();
                return next;
            });
        }
        return changed.toArray();
    }

    private BuiltSpanner update(
            BuiltSpanner behind, BeforeImages.Delta delta, HeapLimit limit, Progress progress, LongHashSet owners) {
        List<DiskChange> steps = delta.steps();
        Constructions.checkTakes(config, delta.disks());
        int growth = DiskUpdate.growth(steps);
        if (growth > 0 && config.isManual()) { // in the other modes, the commits have reserved the growth
            limit.reserve(growthTo(delta.disks().size()));
        }
        if (delta.disks().size() > 0 && !delta.disks().space().equals(behind.space())) {
            // The layer has been empty meanwhile, so the steps remove all old disks and add all new ones.
            steps.forEach(step -> owners.add(step.id()));
            return new BuiltSpanner(config, delta.disks(), progress);
        }
        for (int from = 0; from < steps.size(); ) {
            if (from > 0 && growth >= 0) {
                limit.reserve(Math.max(0, behind.heapBytes() - promisedBytes()));
            }
            progress.checkCancelled();
            int to = from + Math.min(steps.size() - from, stepsPerHeapCheck());
            behind.apply(steps.subList(from, to), progress, owners::add);
            from = to;
        }
        behind.publish(steps);
        return behind;
    }

    /** Stops keeping track of commits. */
    @Override
    public void close() {
        held.close();
    }
}
