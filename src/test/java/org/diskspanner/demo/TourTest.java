package org.diskspanner.demo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.diskspanner.geometry.Meet;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Like the demo, these have a heap of 2 GB. */
class TourTest {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    @AutoClose
    private final Embedded database = new Embedded(Map.of(), Embedded.Part.PLUGIN);

    private final Tour tour = new Tour(database, Meet.OVERLAP, new PrintStream(out, true, UTF_8));

    private double[] figures(String pattern) {
        return Pattern.compile(pattern)
                .matcher(out.toString(UTF_8))
                .results()
                .mapToDouble(found -> Double.parseDouble(found.group(1).replace(",", "")))
                .toArray();
    }

    @Test
    void theBridgeIsCutAndRestored() {
        tour.load(Towns.generate());
        Towns.rearrange(tour);
        assertThat(out.toString(UTF_8)).containsSubsequence("=> true", "=> false", "=> true");
        assertThat(tour.routeAndDraw()).contains("class=\"route\"");
        assertThat(figures("stretch (\\S+)")[0]).isBetween(1.0, 1.5);
        assertThat(figures("RETURN hops  => (\\d+)")[0]).isPositive().isLessThan(figures("(\\d+) hops of length")[0]);
        assertThat(database.row("CALL spanner.verify()")).containsEntry("ok", true);
    }

    @Test
    void radiosKeepTheirNamesAndTheTourSaysHowItReadsThem(@TempDir Path folder) throws IOException {
        String text = "Name,lon,lat,range\nMill,0,0,1200\nFarm,0.01,0,1200\nHütte,0.02,0,1000\n";
        Tour mutual = new Tour(database, Meet.MUTUAL, new PrintStream(out, true, UTF_8));
        mutual.load(DiskFile.read(Files.writeString(folder.resolve("radios.csv"), text, ISO_8859_1), null, null));
        mutual.count();

        assertThat(mutual.routeAndDraw()).contains(">Mill<", ">Farm<");
        assertThat(figures("(?:pairs:|Components:) +([\\d,]+)")).containsExactly(1, 2);
        assertThat(out.toString(UTF_8))
                .contains("in metres", "length 1,113 m", "['name']", "from line 4 on", "not UTF-8");
    }

    /** The data is not ours to publish, so this is skipped where it is absent. The counts are over all pairs. */
    @ParameterizedTest
    @CsvSource({
        "cells_ecuador.csv, 65693820, 38, 74722",
        "airports_world.csv, 125803, 180, 3627",
        "protein_2xhe.csv, 21634, 19, 6182"
    })
    void realDataHasItsKnownComponents(String name, int pairs, int components, int largest) {
        Path file = Path.of(System.getProperty("data"), name);
        assumeTrue(Files.exists(file));
        tour.load(DiskFile.read(file, null, null));
        tour.count();
        assertThat(figures("(?:pairs:|Components:|largest has) +([\\d,]+)"))
                .containsExactly(pairs, components, largest);
        assertThat(figures("([\\d.]+) per disk")[0]).isLessThan(6);
    }
}
