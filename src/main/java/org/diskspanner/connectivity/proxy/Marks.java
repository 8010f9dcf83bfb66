package org.diskspanner.connectivity.proxy;

import java.util.function.Consumer;

/**
 * Part 2 of the pipeline: marked ancestors. Each garrison marks the highest nodes that one of its disks covers. So no
 * mark of a garrison lies below another of its marks, a garrison has O(Ψ^(d-1)) marks, and a disk lies below O(log Ψ).
 */
final class Marks {
    private final Coverage coverage;
    private final Census census;
    private final Tally tally;

    Marks(Coverage coverage, Census census, Tally tally) {
        this.coverage = coverage;
        this.census = census;
        this.tally = tally;
    }

    /**
     * The highest garrison that marks the highest marked ancestor, or the given one if nothing covers it. Either way
     * nothing covers the result: a disk that did would cover that ancestor too, and be higher. Changes nothing.
     */
    Garrison outermost(Garrison garrison) {
        Garrison outermost = garrison;
        for (Node node = garrison.node; node != null && coverage.isCoverable(node.level()); node = node.parent) {
            if (node.isMarked()) {
                outermost = node.covers[0];
            }
        }
        return outermost;
    }

    /** Hears that a garrison is about to gain a disk with this constituent. It must not hold the disk yet. */
    void covered(Node constituent, Garrison cover) {
        if (!constituent.isMarkedBy(cover)) {
            claim(constituent, cover);
        }
    }

    /**
     * Hears that a garrison has lost a disk with this constituent.
     *
     * @param revealed told of each garrison that {@code cover} no longer covers but may still meet
     */
    void uncovered(Node constituent, Garrison cover, Consumer<Garrison> revealed) {
        if (constituent.isMarkedBy(cover) && !covers(cover, constituent)) {
            unmark(constituent, cover);
            reveal(constituent, cover, revealed);
        }
    }

    /** Gives a node, which may be new and have a new parent, the mark that a higher garrison owes it. */
    void adopt(Node node, Garrison cover) {
        if (!isBelowMark(node, cover) && covers(cover, node)) {
            Node parent = node.parent;
            claim(parent != null && covers(cover, parent) ? parent : node, cover);
        }
    }

    /** Moves the marks of a node that is about to go to its children. */
    void passDown(Node node) {
        for (Garrison cover : node.covers) {
            unmark(node, cover);
            for (Node child : node.children) {
                mark(child, cover);
            }
        }
        census.deliver();
    }

    private void claim(Node node, Garrison cover) {
        clear(node, cover);
        mark(node, cover);
    }

    /** Takes a garrison's marks off a subtree. Above those marks it walks only along the rim of the garrison. */
    private void clear(Node node, Garrison cover) {
        if (node.isMarkedBy(cover)) {
            unmark(node, cover);
        } else if (reaches(cover, node)) {
            for (Node child : node.children) {
                clear(child, cover);
            }
        }
    }

    private void reveal(Node node, Garrison cover, Consumer<Garrison> revealed) {
        if (!reaches(cover, node)) {
            return;
        }
        if (node.garrison != null) {
            revealed.accept(node.garrison);
        }
        for (Node child : node.children) {
            if (covers(cover, child)) {
                mark(child, cover);
            } else {
                reveal(child, cover, revealed);
            }
        }
    }

    private boolean isBelowMark(Node start, Garrison cover) {
        for (Node node = start; node != null && node.level() < cover.level(); node = node.parent) {
            tally.steps++;
            if (node.isMarkedBy(cover)) {
                return true;
            }
        }
        return false;
    }

    private boolean covers(Garrison cover, Node node) {
        tally.steps++;
        return cover.any(disks -> coverage.covers(disks, cover.level(), node.cell));
    }

    private boolean reaches(Garrison cover, Node node) {
        tally.steps++;
        return cover.any(disks -> coverage.reaches(disks, node));
    }

    private void mark(Node node, Garrison cover) {
        int index = 0;
        while (index < node.covers.length && node.covers[index].level() >= cover.level()) {
            index++;
        }
        setCovers(node, tally.with(node.covers, index, cover));
    }

    private void unmark(Node node, Garrison cover) {
        setCovers(node, tally.without(node.covers, cover, Garrison.NONE));
    }

    private void setCovers(Node node, Garrison[] covers) {
        tally.steps++;
        boolean sameFirst = node.isMarked() && covers.length > 0 && node.covers[0] == covers[0];
        if (!sameFirst) {
            census.forward(node, -node.components, -node.disks);
        }
        node.covers = covers;
        if (!sameFirst) {
            census.forward(node, node.components, node.disks);
        }
        census.relist(node);
    }
}
