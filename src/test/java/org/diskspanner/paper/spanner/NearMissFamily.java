package org.diskspanner.paper.spanner;

import static org.diskspanner.paper.spanner.PaperConstruction.CONNECTIVITY;
import static org.diskspanner.paper.spanner.PaperConstruction.QUADTREE;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.index.BranchRuns;
import org.diskspanner.paper.index.BranchRuns.PairUse;
import org.diskspanner.paper.index.CountedRun;
import org.diskspanner.paper.index.IndexTuning;
import org.diskspanner.paper.index.Indexes;
import org.diskspanner.paper.index.NearestDiskRuns;

/**
 * The runs on which the paper's constructions are slowest, for any number of disks. A run has about as many updates as
 * there are disks, and includes every build of an index that these updates cause.
 */
public enum NearMissFamily {
    ARC((tuning, count) -> probes(CONNECTIVITY, tuning, NearMisses.arc(count, Math.PI / 4), count)),
    UNEQUAL_ARC((tuning, count) -> probes(CONNECTIVITY, tuning, NearMisses.unequalArc(count), count)),
    ROW((tuning, count) -> probes(CONNECTIVITY, tuning, NearMisses.row(count), count)),
    COVERS((tuning, count) -> probes(CONNECTIVITY, tuning, NearMisses.covers(count), count)),
    GRAZED((tuning, count) -> probes(CONNECTIVITY, tuning, NearMisses.grazed(count), count)),
    MATCHED_ARC((tuning, count) -> probes(CONNECTIVITY, tuning, NearMisses.matchedArc(count), count)),
    UNEQUAL_MATCHED_ARC(
            (tuning, count) -> probes(CONNECTIVITY, tuning, NearMisses.unequalMatchedArc(count, false), count)),
    SETTLED_ARC((tuning, count) ->
            settled(probes(CONNECTIVITY, tuning, NearMisses.unequalMatchedArc(count, false), count))),
    BUILD((tuning, count) -> build(CONNECTIVITY, tuning, NearMisses.unequalMatchedArc(count, false))),
    CHURN((tuning, count) -> churn(CONNECTIVITY, tuning, NearMisses.unequalMatchedArc(count, false))),
    QUADTREE_ARC((tuning, count) -> probes(QUADTREE, tuning, NearMisses.unequalMatchedArc(count, true), count)),
    QUADTREE_BUILD((tuning, count) -> build(QUADTREE, tuning, NearMisses.unequalMatchedArc(count, true))),
    SMALL_IDS_FIRST((tuning, count) -> wholeQuadtreeBuild(tuning, NearMisses.underAStack(count, false))),
    LARGE_IDS_FIRST((tuning, count) -> wholeQuadtreeBuild(tuning, NearMisses.underAStack(count, true))),
    DELETE_FOUND(NearestDiskRuns::deletingWhatWasFound),
    HUBS(NearestDiskRuns::deletingHubs),
    BRANCHES((tuning, count) -> NearestDiskRuns.manyBranches(tuning, count, false)),
    MOVING_BRANCHES((tuning, count) -> NearestDiskRuns.manyBranches(tuning, count, true)),
    IDLE_BRANCHES((tuning, count) -> BranchRuns.idleBranches(tuning, new Balls(2), count)),
    IDLE_BRANCHES_OF_SQUARES((tuning, count) -> BranchRuns.idleBranches(tuning, new Cubes(2), count)),
    RESTORED_AGAIN(BranchRuns::restoringOneDisk),
    ONE_PAIR((tuning, count) -> BranchRuns.worstPair(tuning, count, PairUse.ASKED)),
    SECOND_PAIR((tuning, count) -> BranchRuns.worstPair(tuning, count, PairUse.JOINED)),
    BROKEN_PAIR((tuning, count) -> BranchRuns.worstPair(tuning, count, PairUse.BROKEN)),
    SQUARES((tuning, count) -> probes(CONNECTIVITY, tuning, NearMisses.squares(count), count)),
    CAP_OF_BALLS((tuning, count) -> probes(CONNECTIVITY, tuning, NearMisses.cap(count), count)),
    /** Shows what clearances are worth. Every search is linear, so the run is short. */
    CAP_WITHOUT_CLEARANCES((tuning, count) -> {
        NearMisses cap = NearMisses.cap(count);
        return probes(CONNECTIVITY, Indexes.boxesOnly(cap.space()), cap, 200);
    }),
    /** Every search is a near-tie and linear, so the run is short. */
    FLUSH_SQUARES((tuning, count) -> probes(CONNECTIVITY, tuning, NearMisses.flushSquares(count), 200)),
    /** Every search is linear, so the run is short. */
    ROW_OF_BALLS((tuning, count) -> probes(CONNECTIVITY, tuning, NearMisses.rowOfBalls(count), 200));

    private static final double EPSILON = 1;

    @SuppressWarnings("ImmutableEnumChecker") // the functions have no state
    private final BiFunction<IndexTuning, Integer, CountedRun> runs;

    NearMissFamily(BiFunction<IndexTuning, Integer, CountedRun> runs) {
        this.runs = runs;
    }

    /** Does all that comes before the run, for this many disks. */
    public CountedRun prepare(IndexTuning tuning, int disks) {
        return runs.apply(tuning, disks);
    }

    /** The name by which the benchmark's command line and the docs know the family. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static CountedRun probes(
            PaperConstruction construction, IndexTuning tuning, NearMisses input, int updates) {
        return probes(construction, tuning.create(input.space()), input, updates);
    }

    /** Inserts and deletes one probe after the other. */
    private static CountedRun probes(PaperConstruction construction, Indexes indexes, NearMisses input, int updates) {
        BiConsumer<List<Disk>, List<Disk>> update = built(construction, indexes, input);
        return new CountedRun(indexes, () -> {
            for (int i = 0; i < updates / 2; i++) {
                List<Disk> probe = List.of(input.probes().get(i % input.probes().size()));
                update.accept(List.of(), probe);
                update.accept(probe, List.of());
            }
            return updates / 2 * 2;
        });
    }

    /** The same run a second time, when it has nothing left to build. */
    private static CountedRun settled(CountedRun run) {
        run.updates().getAsInt();
        return run;
    }

    /** Builds the construction. Each disk counts as one update. */
    private static CountedRun build(PaperConstruction construction, IndexTuning tuning, NearMisses input) {
        Indexes indexes = tuning.create(input.space());
        return new CountedRun(indexes, () -> {
            built(construction, indexes, input);
            return input.scene().disks().size();
        });
    }

    /** Builds the pruned quadtree, and also counts the steps outside the indexes. Each disk counts as one update. */
    private static CountedRun wholeQuadtreeBuild(IndexTuning tuning, NearMisses input) {
        Indexes indexes = tuning.create(input.space());
        PrunedSpanner spanner = new PrunedSpanner(indexes, EPSILON, 1, input.maxRadius());
        return new CountedRun(() -> spanner.full().steps() + indexes.steps(), indexes::heapBytes, () -> {
            input.scene().fill(spanner);
            return input.scene().disks().size();
        });
    }

    /** Deletes a random disk and inserts it again. Two in three are matched, and their partners look for new ones. There
     * are four updates for each disk, so that the mean includes several builds of the largest hierarchy at every size.
     */
    private static CountedRun churn(PaperConstruction construction, IndexTuning tuning, NearMisses input) {
        Indexes indexes = tuning.create(input.space());
        BiConsumer<List<Disk>, List<Disk>> update = built(construction, indexes, input);
        List<Disk> disks = input.scene().disks();
        Random random = new Random(3);
        return new CountedRun(indexes, () -> {
            for (int i = 0; i < 2 * disks.size(); i++) {
                List<Disk> disk = List.of(disks.get(random.nextInt(disks.size())));
                update.accept(disk, List.of());
                update.accept(List.of(), disk);
            }
            return 4 * disks.size();
        });
    }

    private static BiConsumer<List<Disk>, List<Disk>> built(
            PaperConstruction construction, Indexes indexes, NearMisses input) {
        return construction.build(
                indexes, EPSILON, input.maxRadius(), input.scene().disks());
    }
}
