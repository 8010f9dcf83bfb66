package org.diskspanner.paper.spanner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.spanner.Scales.MatchedSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The proof of stretch for far pairs, with the worst witness that their ε-cells could have. */
@Tag("cpu-bound")
class ScalesTest {
    @ParameterizedTest
    @CsvSource({"1, 1", "2, 1", "2, 0.1", "3, 0.5", "6, 1"})
    void everyFarPairHasAMatchingWhoseWorstWitnessIsGood(int dimensions, double epsilon) {
        Random random = new Random(9);
        Scene scene = new Scene(new Cubes(dimensions));
        Scales scales = new Scales(scene.space(), epsilon, 0.1, 25.6);
        double worst = 0;
        for (int run = 0; run < 10_000; run++) {
            scene.scatter(2, -0.3, Math.scalb(1.0, random.nextInt(7)), 0.1, 25.6);
            Disk a = scene.disks().get(2 * run);
            Disk b = scene.disks().get(2 * run + 1);
            Disk small = a.outranks(b) ? b : a;
            Disk large = a.outranks(b) ? a : b;
            Cell cell = Cell.containing(small, scales.cellLevel(scales.tierOf(small)));
            if (small.chord(large) < scales.separation().shortest() * cell.side()) {
                continue;
            }
            Cell matchedCell = scales.matchedCell(cell, scales.family(large));
            MatchedSet matchedSet = scales.matchedSet(cell, matchedCell);
            if (matchedSet == MatchedSet.POPULATION) {
                assertThat(scales.separation().parentMayBeClose(cell, matchedCell, matchedCell.level()))
                        .isTrue();
            } else {
                assertThat(scales.tierOf(matchedCell)).isEqualTo(scales.tierOf(large));
            }
            if (matchedSet == MatchedSet.NOTHING) {
                assertThat(matchedCell.level()).isEqualTo(cell.level());
                assertThat(scales.matchedSet(matchedCell, cell)).isNotEqualTo(MatchedSet.NOTHING);
            }
            double diagonals = Math.sqrt(dimensions) * (cell.side() + matchedCell.side());
            worst = Math.max(worst, (2 + epsilon) * diagonals / small.chord(large) / epsilon);
        }
        assertThat(worst).as("share of ε that is used").isBetween(0.8, 1.0);
    }
}
