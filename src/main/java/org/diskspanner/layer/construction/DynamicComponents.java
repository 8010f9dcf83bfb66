package org.diskspanner.layer.construction;

import com.carrotsearch.hppc.IntHashSet;
import java.util.BitSet;
import java.util.List;
import org.diskspanner.connectivity.Components;
import org.diskspanner.connectivity.DynamicConnectivity;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.DiskUpdate;
import org.diskspanner.paper.connectivity.ProxyGraph;
import org.diskspanner.spanner.Spanner;

/** Components that are updated with every commit, and so are known at once. For one thread at a time. */
public sealed interface DynamicComponents {
    Components components();

    /** Takes the steps of one update, and the net change that those have made to the edges. */
    void apply(List<DiskChange> steps, EdgeChanges edges);

    /** The components of a spanner's edges, which are those of all pairs that meet. */
    record OverEdges(@Override DynamicConnectivity components) implements DynamicComponents {
        /** Starts from a spanner that is built, and all of its disks. */
        static OverEdges of(List<Disk> disks, Spanner spanner) {
            long[] edges = new long[Math.toIntExact(spanner.edgeCount())];
            int[] count = {0};
            BitSet taken = new BitSet();
            for (Disk owner : disks) {
                taken.set(owner.slot());
                spanner.forEachTarget(owner, target -> edges[count[0]++] = owner.slotPair(target));
            }
            DynamicConnectivity components = DynamicConnectivity.of(taken.length(), edges);
            for (int slot = taken.nextClearBit(0); slot < taken.length(); slot = taken.nextClearBit(slot + 1)) {
                components.removeVertex(slot);
            }
            disks.forEach(disk -> components.setId(disk.slot(), disk.id()));
            return new OverEdges(components);
        }

        /** Adds edges before it removes any, so that a removal seldom splits a tree that an addition would rejoin. */
        @Override
        public void apply(List<DiskChange> steps, EdgeChanges edges) {
            IntHashSet vacated = new IntHashSet();
            for (DiskChange step : steps) {
                if (step.after() == null) {
                    vacated.add(step.slot());
                } else if (step.before() == null) {
                    if (!vacated.remove(step.slot())) {
                        components.addVertex(step.slot());
                    }
                    components.setId(step.slot(), step.id());
                }
            }
            edges.forEach(1, components::addEdge);
            edges.forEach(-1, components::removeEdge);
            for (int slot : vacated.toArray()) {
                components.removeVertex(slot);
            }
        }
    }

    /** The paper's connectivity structure, for a layer that has no edges. */
    record OverCells(@Override ProxyGraph components) implements DynamicComponents {
        @Override
        public void apply(List<DiskChange> steps, EdgeChanges edges) {
            components.update(DiskUpdate.removed(steps), DiskUpdate.added(steps));
        }
    }
}
