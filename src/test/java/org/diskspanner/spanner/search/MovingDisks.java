package org.diskspanner.spanner.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.testing.RealisticLayouts;
import org.diskspanner.work.Progress;

/** A spanner over disks that make small moves. Each method returns the steps that the spanner counted. */
final class MovingDisks {
    final List<Disk> disks;
    final CountingSpanner spanner;
    final DiskSnapshot builtFrom;
    final double stepsOfBuild;
    EdgeSink sink = EdgeSink.NONE;

    private final RealisticLayouts layout;
    private final Random random = new Random(2);

    MovingDisks(RealisticLayouts layout, int count, CountingSpanner spanner) {
        this(layout, layout.disks(count), spanner);
    }

    /** The disks have the slots from 0 on. */
    MovingDisks(RealisticLayouts layout, List<Disk> disks, CountingSpanner spanner) {
        this.layout = layout;
        this.disks = new ArrayList<>(disks);
        this.spanner = spanner;
        this.builtFrom = DiskSnapshot.of(layout.space(), disks);
        spanner.build(builtFrom, Progress.NONE);
        this.stepsOfBuild = spanner.lastSteps();
    }

    /** Returns the mean over this many single moves. The first disk, which may be a gateway, never moves. */
    double stepsOfOneMove(int moves) {
        double steps = 0;
        for (int move = 0; move < moves; move++) {
            steps += stepsToMove(IntStream.of(1 + random.nextInt(disks.size() - 1)));
        }
        return steps / moves;
    }

    double stepsToMoveOneIn(int count) {
        return stepsToMove(IntStream.range(1, disks.size()).filter(slot -> random.nextInt(count) == 0));
    }

    double stepsToMove(IntStream slots) {
        List<Disk> removed = slots.mapToObj(disks::get).toList();
        List<Disk> added =
                removed.stream().map(disk -> layout.moved(disk, random)).toList();
        added.forEach(disk -> disks.set(disk.slot(), disk));
        spanner.update(removed, added, Progress.NONE, sink);
        return spanner.lastSteps();
    }
}
