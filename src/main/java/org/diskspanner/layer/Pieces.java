package org.diskspanner.layer;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.diskspanner.geometry.Disk;

/**
 * Finds what the removal of one disk cuts off. Searches start from all its neighbours and take turns, as in Even and
 * Shiloach's method; those that meet merge, and the last one is left unfinished. So the cost follows the smaller pieces
 * or the shortest way round, not the size of the component.
 */
final class Pieces {
    private static final class Search {
        private final List<Disk> reached = new ArrayList<>();
        private final Deque<Disk> frontier = new ArrayDeque<>();
        private boolean queued = true;
    }

    private final LongObjectHashMap<Search> searchOf = new LongObjectHashMap<>();
    private int running;

    private Pieces() {}

    /** All pieces but one that the neighbours now lie in. */
    static List<List<Disk>> cutOff(LayerView view, List<Disk> neighbors) {
        return new Pieces().run(view, neighbors);
    }

    private List<List<Disk>> run(LayerView view, List<Disk> neighbors) {
        Deque<Search> turns = new ArrayDeque<>();
        for (Disk neighbor : neighbors) {
            turns.add(new Search());
            reach(turns.getLast(), neighbor);
        }
        running = neighbors.size();
        List<List<Disk>> pieces = new ArrayList<>();
        while (running > 1) {
            Search search = turns.remove();
            if (!search.queued) {
                continue;
            }
            Disk from = search.frontier.poll();
            if (from == null) {
                pieces.add(search.reached);
                running--;
            } else {
                view.forEachNeighbor(from, to -> step(from, to));
                turns.add(search);
            }
        }
        return pieces;
    }

    private void step(Disk from, Disk to) {
        Search mine = searchOf.get(from.id());
        Search theirs = searchOf.get(to.id());
        if (theirs == null) {
            reach(mine, to);
        } else if (theirs != mine) {
            Search larger = mine.reached.size() >= theirs.reached.size() ? mine : theirs;
            Search smaller = larger == mine ? theirs : mine;
            smaller.reached.forEach(disk -> searchOf.put(disk.id(), larger));
            larger.reached.addAll(smaller.reached);
            larger.frontier.addAll(smaller.frontier);
            smaller.queued = false;
            running--;
        }
    }

    private void reach(Search search, Disk disk) {
        searchOf.put(disk.id(), search);
        search.reached.add(disk);
        search.frontier.add(disk);
    }
}
