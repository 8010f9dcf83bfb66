package org.diskspanner.layer.index;

import java.util.Objects;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/** A layer's disks as of one commit. It is valid only inside the query to which {@link DiskIndex} passes it. */
public final class CommittedView extends LayerView {
    private final CommittedDisks committed;

    /** What later commits have changed. Null if this view is of the latest commit. */
    private final @Nullable BeforeImages past;

    private final KdTree tree;
    private final @Nullable Components components;

    CommittedView(CommittedDisks committed, @Nullable BeforeImages past, KdTree tree, @Nullable Components components) {
        this.committed = committed;
        this.past = past;
        this.tree = tree;
        this.components = components;
    }

    long revision() {
        return past == null ? committed.revision() : past.revision();
    }

    /** All slots of this view's disks are below this. */
    int slotLimit() {
        return committed.slotLimit();
    }

    /** Whether the view has components. The view that {@link DiskIndex#locate} passes has none. */
    boolean hasComponents() {
        return components != null;
    }

    @Override
    Components components() {
        return Objects.requireNonNull(components);
    }

    public int size() {
        return tree.size();
    }

    /** How many nodes have the label but lack a property of a disk, as of the latest commit. */
    public int incompleteCount() {
        return committed.incompleteCount();
    }

    /** Keeps this view's disks and edges readable after the query, until the result is closed. */
    public PinnedCommit pin() {
        return new PinnedCommit(committed, past);
    }

    @Override
    public Space space() {
        return past == null ? committed.space() : tree.snapshot().space();
    }

    @Override
    public @Nullable Disk disk(long id) {
        return past == null ? committed.disk(id) : past.disk(id);
    }

    @Override
    public DiskSnapshot snapshot() {
        return tree.snapshot();
    }
}
