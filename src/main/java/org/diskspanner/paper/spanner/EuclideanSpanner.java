package org.diskspanner.paper.spanner;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.spanner.CompressedQuadtree.QuadtreeNode;
import org.diskspanner.paper.spanner.Nets.NetPoint;
import org.diskspanner.work.Progress;

/**
 * The type-i edges of one tier: a dynamic (1+ε)-spanner of the centres, for pairs up to a given distance. It takes the
 * place of the paper's Lemma 1 (Chan, Har-Peled and Jones; Gottlieb and Roditty).
 *
 * <p>At each level, the points of the {@link Nets net} are joined if their cells may serve a pair at that level's
 * {@link Separation distance}. The edges depend on the disks alone, not on the order of updates. A disk has, and an
 * update changes, O(ε^-d log(1/ε)) of them, whatever the number of disks and their spread. An update walks down to the
 * level of the disk's nearest neighbour, and takes O(ε^-d log(1/ε)) time on each level.
 */
final class EuclideanSpanner {
    private static final int SITES_PER_REPORT = 32;

    private final CompressedQuadtree<Site> sites = new CompressedQuadtree<>();
    private final int dimensions;
    private final Separation separation;
    private final CountedEdges edges;
    private final int topLevel;
    private int size;
    private long bytesOfSites;

    /** An empty spanner for the pairs that are too close to be served by cells above {@code topLevel}. */
    EuclideanSpanner(int dimensions, Separation separation, int topLevel, CountedEdges edges) {
        this.dimensions = dimensions;
        this.separation = separation;
        this.topLevel = topLevel;
        this.edges = edges;
    }

    long heapBytes() {
        return sites.heapBytes() + bytesOfSites;
    }

    long nodesVisited() {
        return sites.visited();
    }

    /** Fills an empty spanner, and advances by two units for each disk. */
    void build(List<Disk> disks, Progress progress) {
        for (Disk disk : disks) {
            addDisk(disk);
            if (size % SITES_PER_REPORT == 0) {
                progress.advance(SITES_PER_REPORT);
            }
        }
        QuadtreeNode<Site> root = sites.root();
        int linked = root == null ? 0 : link(root, allNets(), topLevel, 0, progress);
        progress.advance(size % SITES_PER_REPORT + size - linked + linked % SITES_PER_REPORT);
    }

    void insert(Disk disk) {
        change(disk, () -> addDisk(disk));
    }

    void remove(Disk disk) {
        change(disk, () -> removeDisk(disk));
    }

    private void addDisk(Disk disk) {
        Cell cell = Cell.containing(disk, Site.LEVEL);
        Site site = sites.get(cell);
        if (site == null) {
            sites.put(cell, new Site(disk));
            bytesOfSites += Site.bytes(1);
        } else {
            bytesOfSites -= site.heapBytes();
            site.add(disk, edges);
            bytesOfSites += site.heapBytes();
        }
        size++;
    }

    private void removeDisk(Disk disk) {
        Cell cell = Cell.containing(disk, Site.LEVEL);
        Site site = Objects.requireNonNull(sites.get(cell));
        bytesOfSites -= site.heapBytes();
        if (site.isShared()) {
            site.remove(disk, edges);
            bytesOfSites += site.heapBytes();
        } else {
            sites.remove(cell);
        }
        size--;
    }

    /** Makes the edges of a subtree, from a level down. Returns {@code linked} plus the subtree's sites. */
    private int link(QuadtreeNode<Site> node, Nets above, int fromLevel, int linked, Progress progress) {
        Nets nets = above;
        int level = fromLevel;
        for (; level >= node.cell().level(); level--) {
            Cell cell = node.cell().ancestor(level);
            Nets near = nets.near(cell);
            if (node.isLeaf() && near.isAlone(node.cell(), level)) {
                break;
            }
            near.ifNetPoint(cell, node, member -> linkToLaterPartners(near, member));
            nets = near;
        }
        int count = node.isLeaf() ? linked + 1 : linked;
        if (node.isLeaf() && count % SITES_PER_REPORT == 0) {
            progress.advance(SITES_PER_REPORT);
        }
        for (QuadtreeNode<Site> child : node.children()) {
            count = link(child, nets, level, count, progress);
        }
        return count;
    }

    private void linkToLaterPartners(Nets nets, NetPoint member) {
        nets.forEachPartner(member.cell(), partner -> {
            if (partner.cell().compareTo(member.cell()) > 0) {
                edges.retain(member.disk(), partner.disk());
            }
        });
    }

    /**
     * Compares the nets around a disk before and after a change. Edges are added first, so none goes and comes back.
     */
    private void change(Disk disk, Runnable change) {
        Cell site = Cell.containing(disk, Site.LEVEL);
        List<Cell> cells = new ArrayList<>();
        List<List<NetPoint>> before = new ArrayList<>();
        Nets nets = allNets();
        for (int level = topLevel; level >= Site.LEVEL; level--) {
            Cell cell = site.ancestor(level);
            nets = nets.near(cell);
            if (nets.isAlone(site, level)) {
                break;
            }
            cells.add(cell);
            before.add(nets.around(cell));
        }
        change.run();
        nets = allNets();
        List<Runnable> removals = new ArrayList<>();
        for (int i = 0; i < cells.size(); i++) {
            Nets near = nets.near(cells.get(i));
            List<NetPoint> after = near.around(cells.get(i));
            if (!after.equals(before.get(i))) {
                List<NetPoint> gained = minus(after, before.get(i));
                List<NetPoint> lost = minus(before.get(i), after);
                forEachEdge(near, gained, gained, edges::retain);
                removals.add(() -> forEachEdge(near, lost, gained, edges::release));
            }
            nets = near;
        }
        removals.forEach(Runnable::run);
    }

    private Nets allNets() {
        return new Nets(sites.whole(), separation, dimensions);
    }

    /** Visits the edges among the changed points of one net, and from them to the points that have stayed. */
    private static void forEachEdge(
            Nets nets, List<NetPoint> changed, List<NetPoint> gained, BiConsumer<Disk, Disk> visitor) {
        for (int i = 0; i < changed.size(); i++) {
            NetPoint member = changed.get(i);
            nets.forEachPartner(member.cell(), partner -> {
                if (!gained.contains(partner)) {
                    visitor.accept(member.disk(), partner.disk());
                }
            });
            for (NetPoint other : changed.subList(0, i)) {
                if (nets.joined(member.cell(), other.cell())) {
                    visitor.accept(member.disk(), other.disk());
                }
            }
        }
    }

    private static List<NetPoint> minus(List<NetPoint> members, List<NetPoint> others) {
        Set<NetPoint> excluded = new HashSet<>(others);
        return members.stream().filter(member -> !excluded.contains(member)).toList();
    }
}
