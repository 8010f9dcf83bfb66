package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/** The questions that memory answers alone, the same for every construction. */
public final class Queries {
    public record Component(long id, long size) {}

    public record Neighbor(Node node, double distance) {}

    private record Near(Disk disk, double distance) {}

    private final Caller caller;
    private final CallerView layerView;

    public Queries(Caller caller, @Nullable String layer) {
        this.caller = caller;
        this.layerView = new CallerView(caller, layer);
    }

    /** Null, like the next two, if a node is no disk of the layer. */
    public @Nullable Boolean connected(Node a, Node b) {
        return layerView.connected(a, b);
    }

    public @Nullable Long componentId(Node node) {
        return layerView.readOrNull((view, disks) -> view.componentId(disks[0]), node);
    }

    public @Nullable Long componentSize(Node node) {
        return layerView.readOrNull((view, disks) -> (long) view.componentSize(disks[0]), node);
    }

    /** Largest first. */
    public Stream<Component> components() {
        List<Component> components = layerView.whole().read((view, none) -> {
            LongHashSet seen = new LongHashSet();
            List<Component> found = new ArrayList<>();
            view.forEachDisk(disk -> {
                long id = view.componentId(disk);
                if (seen.add(id)) {
                    found.add(new Component(id, view.componentSize(disk)));
                }
            });
            return found;
        });
        return components.stream()
                .sorted(Comparator.comparingLong(Component::size).reversed().thenComparingLong(Component::id));
    }

    /** Nearest first, without those that the caller may not read. */
    public Stream<Neighbor> neighbors(Node node) {
        List<Near> neighbors = layerView.read(
                (view, disks) -> {
                    List<Near> found = new ArrayList<>();
                    view.forEachNeighbor(
                            disks[0],
                            other -> found.add(new Near(other, view.space().distance(disks[0], other))));
                    return found;
                },
                node);
        return neighbors.stream()
                .sorted(Comparator.comparingDouble(Near::distance)
                        .thenComparingLong(near -> near.disk().id()))
                .filter(near -> layerView.mayRead(near.disk()))
                .map(near -> new Neighbor(caller.tx().node(near.disk().id()), near.distance()));
    }
}
