package org.diskspanner.query;

import java.util.PriorityQueue;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Searches.Nearby;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * The disks that come within a distance of a location, by the distance of their centres and then by id. If the location
 * has a scope, they are those that share it.
 *
 * <p>This is Hjaltason and Samet's distance browsing. Boxes and disks share one priority queue, and a box is expanded
 * only when the next disk may be in it. So the first k disks of an evenly filled region take about k + log n steps.
 */
final class Nearest extends Spliterators.AbstractSpliterator<Nearby> {
    /** A disk with its distance, or a box with a lower bound on the distances of its disks. A box wins a tie. */
    private record QueuedItem(
            double distance, long id, KdNode box, @Nullable Disk disk) implements Comparable<QueuedItem> {
        @Override
        public int compareTo(QueuedItem other) {
            return distance == other.distance ? Long.compare(id, other.id) : distance < other.distance ? -1 : 1;
        }
    }

    private final Space space;
    private final Disk location;
    private final double within;
    private final Predicate<Disk> visible;
    private final StepCounter steps;
    private final PriorityQueue<QueuedItem> queue = new PriorityQueue<>();

    Nearest(Space space, KdNode root, Disk location, double within, Predicate<Disk> visible, StepCounter steps) {
        super(Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL);
        this.space = space;
        this.location = location;
        this.within = within;
        this.visible = visible;
        this.steps = steps;
        enqueue(root);
    }

    @Override
    public boolean tryAdvance(Consumer<? super Nearby> action) {
        while (!queue.isEmpty()) {
            steps.add(4);
            QueuedItem item = queue.remove();
            if (item.disk() == null) {
                expand(item.box());
            } else if (visible.test(item.disk())) {
                action.accept(new Nearby(item.disk(), item.distance()));
                return true;
            }
        }
        return false;
    }

    private void expand(KdNode box) {
        if (!box.isLeaf()) {
            enqueue(box.left());
            enqueue(box.right());
            return;
        }
        for (int i = 0; i < box.size(); i++) {
            Disk disk = box.disk(i);
            if (space.comesWithin(disk, location, within)) {
                queue.add(new QueuedItem(space.distance(location, disk), disk.id(), box, disk));
            }
        }
    }

    private void enqueue(KdNode box) {
        double separation = space.separation(location, box);
        // The separation from another scope is infinite, which does not exclude it if within is infinite too.
        if (box.mayShare(location) && separation <= box.maxRadius() + within) {
            queue.add(new QueuedItem(space.leastDistance(location, box), Long.MIN_VALUE, box, null));
        }
    }
}
