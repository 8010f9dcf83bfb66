package org.diskspanner.layer.construction;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.DiskUpdate;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Spanner} of one construction and, with {@code sync: 'commit'}, the {@link DynamicComponents} of its disks.
 * The spanner is updated before a commit and the components after it. In between, this class collects the net change of
 * the edges.
 *
 * <p>It may be used by one thread at a time, or by several that only read.
 */
public final class BuiltSpanner {
    private final Space space;
    private final Spanner spanner;
    private final @Nullable DynamicComponents components;
    private EdgeChanges changes = new EdgeChanges();
    private int size;

    public BuiltSpanner(LayerConfig config, DiskSnapshot disks, Progress progress) {
        Constructions.checkTakes(config, disks);
        // An empty layer's space is arbitrary, so replace one that the construction does not support.
        DiskSnapshot suited = disks.size() == 0
                        && config.construction().usesCells()
                        && disks.space().isEarth()
                ? new DiskSnapshot(new Balls(2), null)
                : disks;
        this.space = suited.space();
        this.size = suited.size();
        this.spanner = Constructions.spanner(config, space);
        spanner.build(suited, progress);
        this.components = config.isDeferred() ? null : Constructions.components(config, suited, spanner, progress);
    }

    public Space space() {
        return space;
    }

    /** How many disks the spanner holds. */
    public int size() {
        return size;
    }

    public long edgeCount() {
        return spanner.edgeCount();
    }

    /** The edges of a disk that the spanner holds. */
    public WantedEdges wanted(Disk owner) {
        List<Disk> targets = new ArrayList<>();
        spanner.forEachTarget(owner, targets::add);
        return new WantedEdges(owner.id(), space, owner, targets);
    }

    /** The components, or null with {@code sync: 'background'} or {@code 'manual'}. */
    @Nullable
    public DynamicComponents components() {
        return components;
    }

    /** How the spanner's edges differ from those that the components know. */
    public EdgeChanges changes() {
        return changes;
    }

    /** How many relationships the {@link #changes} create or delete. Three new weights count as one. */
    public long writes() {
        return changes.size() + changes.cancelled() / 3;
    }

    /** Returns the {@link #changes}, which the caller must pass to the components, and starts counting anew. */
    public EdgeChanges drainChanges() {
        EdgeChanges taken = changes;
        changes = new EdgeChanges();
        return taken;
    }

    /** Applies to the components the steps that the spanner has already had. No thread may be reading them. */
    public void publish(List<DiskChange> steps) {
        if (components != null) {
            components.apply(steps, drainChanges());
        }
    }

    /**
     * Applies steps to the spanner, and returns this object. It passes the start node of each added or removed edge to
     * {@code owners}. If it throws, this object must be discarded.
     */
    public BuiltSpanner apply(List<DiskChange> steps, Progress progress, LongConsumer owners) {
        spanner.update(DiskUpdate.removed(steps), DiskUpdate.added(steps), progress, new EdgeSink() {
            @Override
            public void added(Disk owner, Disk target) {
                changed(owner, target, 1);
            }

            @Override
            public void removed(Disk owner, Disk target) {
                changed(owner, target, -1);
            }

            private void changed(Disk owner, Disk target, int sign) {
                if (components != null) {
                    changes.count(owner, target, sign);
                }
                owners.accept(owner.id());
            }
        });
        size += DiskUpdate.growth(steps);
        return this;
    }

    public long heapBytes() {
        return spanner.heapBytes()
                + (components == null ? 0 : components.components().heapBytes());
    }
}
