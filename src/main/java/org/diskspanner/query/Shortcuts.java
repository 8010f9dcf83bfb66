package org.diskspanner.query;

import java.util.Arrays;
import java.util.function.Consumer;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * The steps of one shortest-path search over all meeting pairs. From a disk it offers only the neighbours to which that
 * is the shortest way so far. Each box knows the longest way to an open disk in it, and is skipped if the way to the
 * box itself is no shorter.
 */
final class Shortcuts implements Route.Steps {
    private static final class Known extends Shadow<Known> {
        /** In a leaf, the shortest way so far to each disk. */
        private final double[] ways;

        private double longestWay = Double.POSITIVE_INFINITY;

        Known(BoxNode box) {
            super(box);
            this.ways = new double[box.isLeaf() ? box.size() : 0];
            Arrays.fill(ways, Double.POSITIVE_INFINITY);
        }

        @Override
        Known shadowOf(BoxNode child, int skipped) {
            return new Known(child);
        }

        void refresh() {
            if (box.isLeaf()) {
                openRadius = largestRadius(open);
                longestWay = 0;
                for (int rest = open; rest != 0; rest &= rest - 1) {
                    longestWay = larger(longestWay, ways[Integer.numberOfTrailingZeros(rest)]);
                }
            } else {
                openRadius = larger(left().openRadius, right().openRadius);
                longestWay = larger(left().longestWay, right().longestWay);
            }
        }
    }

    private final Space space;
    private final Known root;
    private final Pace pace;
    private @Nullable Disk last;
    private double lastWay;

    Shortcuts(Space space, BoxNode root, Pace pace) {
        this.space = space;
        this.root = new Known(root);
        this.pace = pace;
    }

    @Override
    public void from(Disk disk, double way, Consumer<Disk> visitor) {
        // The disks of a stack come largest first, and the others have nothing to add.
        if (last == null || !last.sharesCenter(disk) || last.radius() < disk.radius() || lastWay > way) {
            last = disk;
            lastWay = way;
            offer(root, disk, way, visitor);
        }
    }

    /** Says whether anything changed. */
    private boolean offer(Known known, Disk from, double way, Consumer<Disk> visitor) {
        pace.add(1);
        if (known.openRadius == Shadow.NONE
                || space.separation(from, known.box) > space.meet().range(from.radius(), known.openRadius)
                || way + space.leastDistance(known.box.gap(from)) >= known.longestWay) {
            return false;
        }
        boolean changed;
        if (known.box.isLeaf()) {
            changed = offerInLeaf(known, from, way, visitor);
        } else {
            changed = offer(known.left(), from, way, visitor);
            changed |= offer(known.right(), from, way, visitor);
        }
        if (changed) {
            known.refresh();
        }
        return changed;
    }

    private boolean offerInLeaf(Known leaf, Disk from, double way, Consumer<Disk> visitor) {
        pace.add(Integer.bitCount(leaf.open));
        boolean changed = false;
        for (int rest = leaf.open; rest != 0; rest &= rest - 1) {
            int place = Integer.numberOfTrailingZeros(rest);
            Disk disk = leaf.box.disk(place);
            double chord = from.chord(disk);
            if (disk.id() == from.id()) {
                leaf.close(place);
                changed = true;
            } else if (way + space.leastDistance(chord) < leaf.ways[place] && space.meets(from, disk, chord)) {
                double shorter = way + space.distance(from, disk);
                if (shorter < leaf.ways[place]) {
                    leaf.ways[place] = shorter;
                    changed = true;
                    visitor.accept(disk);
                }
            }
        }
        return changed;
    }
}
