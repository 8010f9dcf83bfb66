package org.diskspanner.spanner;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.spanner.PrunedSpanner;
import org.diskspanner.paper.spanner.QuadtreeSpanner;
import org.diskspanner.spanner.cone.ConeSpanner;
import org.diskspanner.spanner.greedy.GreedySpanner;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A long update asks its progress again and again, and begins no step. */
@Tag("cpu-bound")
class CancellationTest {
    private static final Space PLANE = new Balls(2);
    private static final int COUNT = 8000;
    private static final double GATEWAY = 256;

    static Stream<Named<Supplier<Spanner>>> spanners() {
        return Stream.of(
                Named.of("cone", () -> new ConeSpanner(PLANE, 1)),
                Named.of("greedy", () -> new GreedySpanner(PLANE, 1)),
                Named.of("quadtree", () -> new QuadtreeSpanner(PLANE, 1, 1, GATEWAY)),
                Named.of("pruned", () -> new PrunedSpanner(PLANE, 1, 1, GATEWAY)));
    }

    @ParameterizedTest
    @MethodSource("spanners")
    void aBatchCanBeCancelled(Supplier<Spanner> empty) {
        assertCancelled(empty.get(), List.of(), field());
    }

    @ParameterizedTest
    @MethodSource("spanners")
    void theMoveOfOneGatewayCanBeCancelled(Supplier<Spanner> empty) {
        Disk gateway = PLANE.disk(COUNT, COUNT, new double[2], GATEWAY);
        Spanner spanner = empty.get();
        spanner.build(
                DiskSnapshot.of(
                        PLANE,
                        Stream.concat(field().stream(), Stream.of(gateway)).toList()),
                Progress.NONE);

        assertCancelled(spanner, List.of(gateway), List.of(PLANE.disk(COUNT, COUNT, new double[] {1, 1}, GATEWAY)));
    }

    private static List<Disk> field() {
        Random random = new Random(1);
        return IntStream.range(0, COUNT)
                .mapToObj(i -> PLANE.disk(i, i, random.doubles(2, -180, 180).toArray(), 1))
                .toList();
    }

    private static void assertCancelled(Spanner spanner, List<Disk> removed, List<Disk> added) {
        AtomicInteger calls = new AtomicInteger();
        Progress atTheTenthCall = new Progress() {
            @Override
            public void begin(String step, long total) {
                throw new AssertionError("an update began " + step);
            }

            @Override
            public void advance(long done) {
                if (calls.incrementAndGet() >= 10) {
                    throw new CancellationException();
                }
            }
        };

        assertThatThrownBy(() -> spanner.update(removed, added, atTheTenthCall, EdgeSink.NONE))
                .isInstanceOf(CancellationException.class);
    }
}
