package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The periodic tasks start the background's jobs and pass on terminations, so they must never stop. */
@Tag("quick")
class PeriodicTasksTest {
    static Stream<Runnable> faults() {
        return Stream.of(
                () -> {
                    throw new OutOfMemoryError("injected");
                },
                () -> {
                    throw new IllegalStateException("injected");
                },
                () -> {
                    throw new NoClassDefFoundError("injected");
                });
    }

    /** The report fails too, as it would in a full heap. */
    @ParameterizedTest
    @MethodSource("faults")
    void aTaskIsRepeatedWhateverItThrowsAndIsReportedOnce(Runnable fault) throws InterruptedException {
        ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
        CountDownLatch runs = new CountDownLatch(3);
        List<Throwable> reported = new CopyOnWriteArrayList<>();
        try {
            Plugin.repeat(
                    clock,
                    () -> {
                        runs.countDown();
                        fault.run();
                    },
                    error -> {
                        reported.add(error);
                        throw new OutOfMemoryError("injected");
                    });
            assertThat(runs.await(1, TimeUnit.MINUTES)).isTrue();
            assertThat(reported)
                    .singleElement()
                    .extracting(Throwable::getMessage)
                    .isEqualTo("injected");
        } finally {
            clock.shutdown();
        }
    }
}
