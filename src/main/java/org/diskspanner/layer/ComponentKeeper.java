package org.diskspanner.layer;

import com.carrotsearch.hppc.LongArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.diskspanner.connectivity.Components;
import org.diskspanner.connectivity.DynamicConnectivity;
import org.diskspanner.connectivity.proxy.ProxyGraph;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.Update.Step;
import org.diskspanner.spanner.Spanner;

/** Feeds a commit to the structure that knows the components. */
sealed interface ComponentKeeper {
    Components components();

    void apply(List<Step> steps, EdgeChanges edges);

    /** Visits the slots that share a spanner edge with this one. */
    void forEachAdjacent(int slot, IntConsumer visitor);

    /** For a layer with a spanner. */
    record OverEdges(@Override DynamicConnectivity components) implements ComponentKeeper {
        /** Takes the disks of a spanner, in slots from 0 on. */
        static OverEdges of(List<Disk> disks, Spanner spanner) {
            LongArrayList edges = new LongArrayList(Math.toIntExact(spanner.edgeCount()));
            for (Disk owner : disks) {
                spanner.forEachTarget(owner, target -> edges.add(owner.slotPair(target)));
            }
            return new OverEdges(DynamicConnectivity.of(disks.size(), edges.toArray()));
        }

        /** Additions go first, so that a removal seldom cuts the forest for good. */
        @Override
        public void apply(List<Step> steps, EdgeChanges edges) {
            for (Step step : steps) {
                if (step.before() == null && step.after() != null) {
                    components.addVertex(step.after().slot());
                }
            }
            edges.forEach(1, components::addEdge);
            edges.forEach(-1, components::removeEdge);
            for (Step step : steps) {
                if (step.after() == null && step.before() != null) {
                    components.removeVertex(step.before().slot());
                }
            }
        }

        @Override
        public void forEachAdjacent(int slot, IntConsumer visitor) {
            components.forEachNeighbor(slot, visitor);
        }
    }

    /** For a connectivity layer, which has no edges. */
    record OverCells(@Override ProxyGraph components) implements ComponentKeeper {
        @Override
        public void apply(List<Step> steps, EdgeChanges edges) {
            components.update(Update.removed(steps), Update.added(steps));
        }

        @Override
        public void forEachAdjacent(int slot, IntConsumer visitor) {}
    }
}
