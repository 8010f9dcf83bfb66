package org.diskspanner.layer.index;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.components.LazyComponents;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DiskIndex} as one transaction sees it: the latest commit with the transaction's own changes in an
 * {@link Overlay}. The overlay is in one of two states.
 *
 * <ul>
 *   <li><b>Attached,</b> it builds on the index's own components, so its cost follows the number of changes. Commits
 *       wait while it is updated, and after another transaction's commit it must be made again.
 *   <li><b>Detached,</b> it finds components of its own in one pass over all disks, and takes later commits as further
 *       changes. No commit waits for that.
 * </ul>
 *
 * <p>It starts attached. It detaches permanently if a commit is waiting at one of its progress reports, or once
 * rebuilding it has cost as much in total as that pass. For one thread at a time.
 */
public final class TransactionIndex implements AutoCloseable {
    /** This many changes take a few milliseconds to apply, which is the longest that a commit has to wait. */
    private static final int CHANGES_PER_REPORT = 256;

    private sealed interface OverlayState {}

    /** The overlay is null until a query has made one. */
    private record Attached(@Nullable Overlay overlay, long revision) implements OverlayState {}

    private record Detached(@Nullable Overlay overlay, BeforeImages since) implements OverlayState {}

    /** Stops the update of an attached overlay, so that the read lock is released. */
    private static final class MustDetach extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private static final OverlayState INITIAL = new Attached(null, -1);

    private final DiskIndex index;
    private final Map<Long, NodeChange> changes = new LinkedHashMap<>();

    /** The nodes to which the transaction has given another disk than the committed one. */
    private final LongHashSet differing = new LongHashSet();

    /** The changes that the overlay has not had yet. */
    private Map<Long, NodeChange> unapplied = new LinkedHashMap<>();

    private OverlayState state = INITIAL;

    /** How many changes have gone into new attached overlays. */
    private long replayed;

    public TransactionIndex(DiskIndex index) {
        this.index = index;
    }

    public DiskIndex index() {
        return index;
    }

    /** Whether {@link #put} has had this node. */
    public boolean has(long node) {
        return changes.containsKey(node);
    }

    /** The latest change of each node. */
    public Collection<NodeChange> changes() {
        return Collections.unmodifiableCollection(changes.values());
    }

    /** Records a node's state as the transaction has written it. */
    public void put(NodeChange change) {
        if (!change.equals(changes.put(change.id(), change))) {
            unapplied.put(change.id(), change);
            if (Objects.equals(change.disk(), index.disk(change.id()))) {
                differing.remove(change.id());
            } else {
                differing.add(change.id());
            }
        }
    }

    /**
     * Runs a short query, as {@link DiskIndex#read} does. It gets a {@link CommittedView} if no disk differs.
     *
     * @param space that of the transaction's disks, or null if it has none
     * @param components whether the query may ask for components
     */
    public <T extends @Nullable Object> T read(
            @Nullable Space space, boolean components, Progress progress, Function<LayerView, T> query) {
        if (differing.isEmpty()) {
            return components ? index.read(progress, query::apply) : index.locate(query::apply);
        }
        if (state instanceof Attached attached) {
            Function<CommittedView, T> onOverlay = base -> query.apply(update(attached, base, space, progress));
            try {
                return components ? index.read(progress, onOverlay) : index.locate(onOverlay);
            } catch (MustDetach e) {
                state = new Detached(null, index.keepBeforeImages());
            }
        }
        Overlay overlay = update((Detached) state, space, components, progress);
        return index.committed().withReadLock(() -> query.apply(overlay));
    }

    /** Brings an attached overlay up to date, or makes a new one. The caller holds the read lock. */
    private Overlay update(Attached attached, CommittedView base, @Nullable Space space, Progress progress) {
        state = INITIAL; // after a throw, the overlay is of no use
        Space wanted = Objects.requireNonNullElse(space, base.space());
        Overlay overlay = attached.overlay();
        Collection<NodeChange> missing = drainUnapplied().values();
        if (overlay == null
                || attached.revision() != base.revision()
                || !overlay.space().equals(wanted)
                || !overlay.resumeOn(base)) {
            replayed += changes.size();
            if (replayed > CHANGES_PER_REPORT && LazyComponents.isRecomputingCheaper(replayed, base.size())) {
                throw new MustDetach();
            }
            overlay = new Overlay(base, wanted, index.spareHeap());
            missing = changes.values();
        }
        Progress yielding = Progress.checking(() -> {
            progress.checkCancelled();
            if (index.committed().isCommitWaiting()) {
                throw new MustDetach();
            }
        });
        apply(missing, overlay, yielding);
        if (base.hasComponents()) {
            overlay.updateComponents(yielding);
        }
        state = new Attached(overlay, base.revision());
        return overlay;
    }

    /** Brings a detached overlay up to date, or makes a new one. The caller holds no lock. */
    private Overlay update(Detached detached, @Nullable Space space, boolean components, Progress progress) {
        state = new Detached(null, detached.since()); // after a throw, the overlay is of no use
        BeforeImages.Delta delta = detached.since().advance();
        Space wanted = Objects.requireNonNullElse(space, delta.disks().space());
        Overlay overlay = detached.overlay();
        Map<Long, NodeChange> missing = drainUnapplied();
        if (overlay == null
                || !overlay.space().equals(wanted)
                || (delta.disks().size() > 0 && !delta.disks().space().equals(wanted))) {
            CommittedView base =
                    new CommittedView(index.committed(), detached.since(), new KdTree(delta.disks()), null);
            overlay = index.committed().withReadLock(() -> new Overlay(base, wanted, index.spareHeap()));
            missing = changes;
        } else {
            overlay.keepDisksBefore(delta.steps());
            for (DiskChange step : delta.steps()) {
                if (!changes.containsKey(step.id())) {
                    missing.put(step.id(), new NodeChange(step.id(), step.after() != null, step.after()));
                }
            }
        }
        apply(missing.values(), overlay, progress);
        if (components) {
            overlay.updateComponents(progress);
        }
        state = new Detached(overlay, detached.since());
        return overlay;
    }

    private Map<Long, NodeChange> drainUnapplied() {
        Map<Long, NodeChange> taken = unapplied;
        unapplied = new LinkedHashMap<>();
        return taken;
    }

    private static void apply(Collection<NodeChange> changes, Overlay overlay, Progress progress) {
        List<NodeChange> all = List.copyOf(changes);
        for (int from = 0; from < all.size(); from += CHANGES_PER_REPORT) {
            if (from > 0) {
                progress.checkCancelled();
            }
            overlay.apply(all.subList(from, Math.min(all.size(), from + CHANGES_PER_REPORT)));
        }
    }

    boolean isDetached() {
        return state instanceof Detached;
    }

    /** Closes a detached overlay's {@link BeforeImages}, so that later commits no longer fill them. */
    @Override
    public void close() {
        if (state instanceof Detached detached) {
            detached.since().close();
        }
        state = INITIAL;
    }
}
