package org.diskspanner.testing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Partition;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.TimeWindow;

/** A seeded set of disks under random inserts, moves and deletes. Slots are reused, as a layer reuses them. */
public final class RandomDisks {
    /**
     * What to generate. Centres lie within {@code side} around {@code origin} on every axis. On the Earth, those two are
     * in degrees, the field wraps around the date line and stops at the poles, and radii are in metres.
     */
    public record Field(
            Space space,
            Layout layout,
            double origin,
            double side,
            double minRadius,
            double maxRadius,
            int partitions,
            int times,
            int window) {
        public Field(Space space, Layout layout, double origin, double side, double minRadius, double maxRadius) {
            this(space, layout, origin, side, minRadius, maxRadius, 0, 0, 0);
        }

        /** This field with each disk, and each move, in a random one of the partitions {@code 0L..count-1}. */
        public Field inPartitions(int count) {
            return new Field(space, layout, origin, side, minRadius, maxRadius, count, times, window);
        }

        /** This field with each disk, and each move, at a random one of the times {@code 0..count-1}. */
        public Field inTimes(int count, int timeWindow) {
            return new Field(space, layout, origin, side, minRadius, maxRadius, partitions, count, timeWindow);
        }

        /** The property value that stands for a disk's time. */
        public long timeOf(Disk disk) {
            return LongStream.range(0, times)
                    .filter(time -> disk.atTime(TimeWindow.of(window).at(time)).hasSameScope(disk))
                    .findFirst()
                    .orElseThrow();
        }

        /** The property value that stands for a disk's partition. */
        public long partitionOf(Disk disk) {
            return LongStream.range(0, partitions)
                    .filter(value -> Partition.of(value) == disk.partition())
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** One batch, as a spanner takes it. */
    public record DiskBatch(List<Disk> removed, List<Disk> added) {}

    private final Field field;
    private final TimeWindow window;
    private final Random random;
    private final List<Disk> disks = new ArrayList<>();
    private final Deque<Integer> freeSlots = new ArrayDeque<>();
    private int nextSlot;
    private long nextId;

    public RandomDisks(Field field, long seed, int initial) {
        this.field = field;
        this.window = TimeWindow.of(field.window());
        this.random = new Random(seed);
        for (int i = 0; i < initial; i++) {
            disks.add(disk(nextId++, nextSlot++));
        }
    }

    /** The disks that are there now. */
    public List<Disk> disks() {
        return List.copyOf(disks);
    }

    /** Changes up to {@code most} different disks. */
    public DiskBatch step(int most) {
        List<Disk> removed = new ArrayList<>();
        List<Disk> added = new ArrayList<>();
        List<Integer> freed = new ArrayList<>();
        for (int left = 1 + random.nextInt(most); left > 0; left--) {
            int kind = disks.isEmpty() ? 0 : random.nextInt(3);
            if (kind == 0) {
                added.add(disk(nextId++, freeSlots.isEmpty() ? nextSlot++ : freeSlots.pop()));
                continue;
            }
            Disk old = disks.remove(random.nextInt(disks.size()));
            removed.add(old);
            if (kind == 1) {
                added.add(disk(old.id(), old.slot()));
            } else {
                freed.add(old.slot());
            }
        }
        disks.addAll(added);
        freed.forEach(freeSlots::push);
        return new DiskBatch(removed, added);
    }

    private Disk disk(long id, int slot) {
        boolean earth = field.space() instanceof Earth;
        double[] center =
                field.layout().center(random, earth ? 2 : field.space().dimensions(), field.side());
        for (int axis = 0; axis < center.length; axis++) {
            center[axis] += field.origin();
        }
        if (earth) {
            center[0] = Math.IEEEremainder(center[0] + 180, 360);
            center[1] = Math.max(-90, Math.min(90, center[1]));
        }
        Disk disk = field.space().disk(id, slot, center, radius());
        if (field.times() > 0) {
            disk = disk.atTime(window.at(random.nextLong(field.times())));
        }
        return field.partitions() == 0 ? disk : disk.inPartition(Partition.of(random.nextLong(field.partitions())));
    }

    /** Favours both ends of the range, and small disks over large ones. */
    private double radius() {
        double low = field.minRadius();
        double high = field.maxRadius();
        double radius = switch (random.nextInt(10)) {
            case 0, 1 -> low;
            case 2 -> high;
            default -> low + (high - low) * Math.pow(random.nextDouble(), 4);
        };
        return field.layout() == Layout.LATTICE ? Math.max(low, Math.floor(radius)) : radius;
    }
}
