package org.diskspanner.paper.connectivity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.connectivity.GarrisonTree.ConstituentsAndPerimeter;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.grid.Grid;
import org.diskspanner.paper.index.Indexes;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.HeapSizes;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The exact components of a dynamic set of disks, balls or cubes, with no spanner: the connectivity structure of de
 * Berg, van der Hoog, Rotenberg, Müller Vistisen and Wong, "A dynamic (1+ε)-spanner for disk intersection graphs".
 *
 * <p>The disks of one quadtree cell all meet, and are one vertex, a {@link Garrison}. A large disk gets edges only to
 * the garrisons along its rim, and marks the cells that lie inside it.
 *
 * <p>With radii within a factor Ψ in d dimensions, and a quadtree of depth h, an update makes O(Ψ^(d-1) + log² Ψ + h)
 * amortised searches of garrisons and changes to a dynamic graph, however many disks it meets. Space is O(n log² Ψ)
 * besides the levels of that graph and any fallback indexes. A query takes O(log Ψ + log n) time, amortised if it asks
 * for an id. One thread may update, or any number may query. After a call has thrown, the structure must be discarded.
 */
public final class ProxyGraph implements Components {
    /** The heap of the few dozen objects that every structure has once, at about three references each. */
    static final long FIXED_BYTES = 32 * HeapSizes.object(3, Long.BYTES);

    private static final int PROGRESS_STEP = 256;

    private final Space space;
    private final Indexes indexes;
    private final Grid grid;
    private final CostCounters counters = new CostCounters();
    private final ProxyComponents proxyComponents;
    private final GarrisonIds ids;
    private final MarkedAncestors marks;
    private final GarrisonMatchings matchings;
    private final GarrisonTree tree;
    private @Nullable Garrison[] bySlot = new Garrison[0];

    /**
     * An empty structure for radii in this range, whose ratio is at most 2^30.
     *
     * @throws BadInputException on the Earth, or if {@code minRadius} is below {@link Grid#SMALLEST_RADIUS}
     */
    public ProxyGraph(Space space, double minRadius, double maxRadius) {
        this(new Indexes(space), minRadius, maxRadius);
    }

    /**
     * An empty structure with given indexes, which count the steps of its searches and must serve no other structure.
     */
    public ProxyGraph(Indexes indexes, double minRadius, double maxRadius) {
        this.space = indexes.space();
        this.indexes = indexes;
        this.grid = gridOf(space, minRadius, maxRadius);
        indexes.setBranchesPerDisk(maxRadius / minRadius);
        Coverage coverage = new Coverage(space, grid, maxRadius);
        this.proxyComponents = new ProxyComponents(indexes, coverage, counters);
        this.ids = new GarrisonIds(coverage, proxyComponents, counters);
        this.marks = new MarkedAncestors(coverage, proxyComponents, ids, counters);
        this.matchings = new GarrisonMatchings(marks, proxyComponents, counters);
        this.tree = new GarrisonTree(space, coverage, marks, proxyComponents, counters);
    }

    /** What {@link #build} would take for these disks, from a sample of them. It stores no edges. */
    public static Footprint estimate(Space space, double minRadius, double maxRadius, List<Disk> disks) {
        Grid grid = gridOf(space, minRadius, maxRadius);
        return new Footprint(0, new HeapEstimate(space, grid, new Coverage(space, grid, maxRadius), disks).bytes());
    }

    /** Fills an empty structure. The progress can cancel this, also while an intersection index is being built. */
    public void build(List<Disk> disks, Progress progress) {
        if (count() > 0) {
            throw new IllegalStateException("the structure holds disks already");
        }
        progress.begin("matching cells", disks.size());
        // Near disks together for the caches, and small ones first, so that none has to wait under a cover.
        // The order depends on the disks alone, so that a build repeats step for step.
        List<Disk> ordered = new ArrayList<>(disks);
        ordered.sort(Cell.Z_ORDER);
        ordered.sort(Comparator.comparingInt(disk -> grid.storingLevel(disk.radius())));
        proxyComponents.startBuild();
        indexes.setProgress(progress);
        for (int i = 0; i < ordered.size(); i++) {
            insert(ordered.get(i));
            advance(progress, i + 1, ordered.size());
        }
        indexes.setProgress(Progress.NONE);
        proxyComponents.finishBuild(progress);
    }

    /**
     * Takes disks out, then puts disks in. A moved disk is in both lists, with one slot.
     *
     * @param removed disks that are in the structure
     * @param added disks whose slots are free once {@code removed} are gone
     */
    public void update(List<Disk> removed, List<Disk> added) {
        List<Garrison> left = new ArrayList<>(removed.size());
        for (Disk disk : removed) {
            left.add(remove(disk));
        }
        added.forEach(this::insert);
        proxyComponents.applyPendingChanges();
        for (Garrison garrison : left) {
            if (garrison.index.isEmpty() && garrison.node.garrison == garrison) {
                proxyComponents.removeGarrison(garrison);
                tree.prune(garrison.node);
            }
        }
    }

    @Override
    public int componentOf(int slot) {
        return proxyComponents.componentOf(marks.outermost(garrisonOf(slot)));
    }

    @Override
    public long idOf(int slot) {
        return proxyComponents.idOf(marks.outermost(garrisonOf(slot)));
    }

    @Override
    public int sizeOf(int slot) {
        return proxyComponents.sizeOf(marks.outermost(garrisonOf(slot)));
    }

    @Override
    public int count() {
        return proxyComponents.count();
    }

    /** Each component takes O(log Ψ) time besides finding its id, however many proxy components it covers. */
    @Override
    public void forEachComponent(Visitor visitor) {
        proxyComponents.forEachComponent(visitor);
    }

    @Override
    public long heapBytes() {
        long parts = proxyComponents.heapBytes() + marks.heapBytes() + matchings.heapBytes() + indexes.heapBytes();
        return FIXED_BYTES + counters.bytes + HeapSizes.array(bySlot.length, HeapSizes.REFERENCE) + parts;
    }

    /**
     * The work so far: nodes visited, garrisons searched, marks, matchings and edges changed, sums
     * corrected, and edges tried as replacements. The steps inside a search are those of the {@link Indexes}.
     */
    public long steps() {
        return counters.steps.total() + proxyComponents.edgesTried();
    }

    /** Advances the progress in batches. Call it after each of {@code total} units. */
    static void advance(Progress progress, int done, int total) {
        if (done % PROGRESS_STEP == 0 || done == total) {
            progress.advance((done - 1) % PROGRESS_STEP + 1);
        }
    }

    private void insert(Disk disk) {
        GarrisonNode node = tree.nodeOf(grid.storingCell(disk));
        Garrison home = node.garrison == null ? proxyComponents.addGarrison(node) : node.garrison;
        occupy(disk.slot(), home);
        ConstituentsAndPerimeter around = tree.around(disk, home);
        marks.added(disk, home, around.constituents());
        counters.bytes -= home.index.heapBytes();
        home.index.insert(disk);
        ids.added(disk, home);
        counters.bytes += home.index.heapBytes();
        tree.updateMaxRadii(node);
        for (Garrison other : around.perimeter()) {
            if (meets(disk, other)) {
                matchings.added(disk, home, other);
            }
        }
        proxyComponents.addWeight(home, 1);
    }

    /** Takes a disk out, and returns its garrison. An empty garrison stays until the end of the update. */
    private Garrison remove(Disk disk) {
        Garrison home = garrisonOf(disk.slot());
        bySlot[disk.slot()] = null;
        counters.bytes -= home.index.heapBytes();
        home.index.remove(disk);
        ids.removed(disk, home);
        counters.bytes += home.index.heapBytes();
        tree.updateMaxRadii(home.node);
        matchings.removedBelow(disk, home);
        ConstituentsAndPerimeter around = tree.around(disk, home);
        for (Garrison other : around.perimeter()) {
            if (!GarrisonMatchings.isHighEnoughToCover(other, home) && meets(disk, other)) {
                matchings.removed(disk, home, other);
            }
        }
        marks.removed(disk, home, around.constituents(), lower -> matchings.retryWaiting(home, lower));
        proxyComponents.addWeight(home, -1);
        return home;
    }

    private boolean meets(Disk disk, Garrison garrison) {
        counters.steps.add(1);
        return garrison.index.meeting(disk) != null;
    }

    private void occupy(int slot, Garrison garrison) {
        if (slot >= bySlot.length) {
            bySlot = Arrays.copyOf(bySlot, slot + slot / 4 + 4);
        }
        if (bySlot[slot] != null) {
            throw new IllegalArgumentException("slot " + slot + " is not free");
        }
        bySlot[slot] = garrison;
    }

    private Garrison garrisonOf(int slot) {
        Garrison garrison = slot < bySlot.length ? bySlot[slot] : null;
        if (garrison == null) {
            throw new IllegalArgumentException("slot " + slot + " holds no disk");
        }
        return garrison;
    }

    private static Grid gridOf(Space space, double minRadius, double maxRadius) {
        if (space.isEarth()) {
            throw new BadInputException("construction 'connectivity' needs Cartesian centres, not wgs-84");
        }
        return new Grid(space, minRadius, maxRadius);
    }
}
