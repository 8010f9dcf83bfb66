package org.diskspanner.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.TimeWindow;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("quick")
class TimeValuesTest {
    private static final Disk DISK = new Balls(2).disk(0, 0, new double[] {0, 0}, 1);

    private static TimeWindow window(Object value) {
        return LayerConfig.of(Map.of("time", "t", "timeWindow", value)).timeWindow();
    }

    private static boolean meet(TimeWindow window, Object a, Object b) {
        Disk one = DISK.atTime(TimeValues.moment(window, a));
        Disk other = DISK.atTime(TimeValues.moment(window, b));
        assertThat(one.sharesScope(other)).isEqualTo(other.sharesScope(one));
        return one.sharesScope(other);
    }

    @ParameterizedTest
    @ValueSource(strings = {"PT0S", "PT0.000000001S", "PT0.999999999S", "PT48H", "P3650000DT0.5S"})
    void instantsMeetUpToExactlyTheWindow(String text) {
        TimeWindow window = window(text);
        for (String start :
                List.of("-9999-01-01T00:00:00Z", "-0400-12-31T23:59:59.999999999Z", "0001-02-03T04:05:06.5Z")) {
            Instant last = Instant.parse(start).plus(Duration.parse(text));
            assertThat(meet(window, start, last.toString())).isTrue();
            assertThat(meet(window, start, last.plusNanos(1).toString())).isFalse();
        }
    }

    @Test
    void integersAreExactOverTheirWholeRange() {
        Random random = new Random(1);
        for (long around :
                new long[] {Long.MIN_VALUE + 2000, 0, 1L << 53, 1_700_000_000_000_000_000L, Long.MAX_VALUE - 2000}) {
            for (int i = 0; i < 2000; i++) {
                long a = around + random.nextInt(-2000, 2001);
                long b = around + random.nextInt(-2000, 2001);
                long apart = Math.abs(a - b);
                assertThat(meet(window(apart), a, Long.toString(b))).isTrue();
                assertThat(meet(window(Math.max(0, apart - 0.5)), a, b)).isEqualTo(apart == 0);
            }
        }
        assertThat(meet(window(1e15), Long.MIN_VALUE, Long.MAX_VALUE)).isFalse();
        assertThat(meet(window(0), Long.MAX_VALUE, Long.MAX_VALUE - 1)).isFalse();
    }

    @Test
    void floatsMeetAsCyphersSubtractionSays() {
        for (int tenths = 0; tenths < 15; tenths++) {
            TimeWindow window = window(tenths / 10.0);
            for (int a = -20; a < 20; a++) {
                for (int b = -20; b < 20; b++) {
                    assertThat(meet(window, a / 10.0, b / 10.0))
                            .isEqualTo(Math.abs(a / 10.0 - b / 10.0) <= tenths / 10.0);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-05-17",
                " 2024-05-17T00:00 ",
                "2024-05-17t00:00:00.000z",
                "2024-05-17T02:00+02:00",
                "2024-05-17T02:00+0200",
                "2024-05-16T22:00:00-02",
                "2024-05-17T05:30+05:30",
                "2024-05-17T02:00+02:00[Europe/Berlin]"
            })
    void readsIsoText(String text) {
        assertThat(meet(window("PT0S"), text, "2024-05-17T00:00Z")).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "P2D, PT48H",
        "P1W, PT168H",
        "P1WT1M, PT168H1M",
        "pt90s, PT1M30S",
        "P0Y0M1DT0.25S, PT24H0.25S",
        "P1DT-1H, PT23H"
    })
    void aWindowIsStoredAsItsLength(String given, String stored) {
        assertThat(TimeValues.toConfig(window(given))).isEqualTo(stored);
    }
}
