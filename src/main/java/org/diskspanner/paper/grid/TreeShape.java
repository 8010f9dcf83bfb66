package org.diskspanner.paper.grid;

import com.carrotsearch.hppc.IntStack;
import java.util.Iterator;
import java.util.stream.Stream;
import org.diskspanner.work.HeapSizes;

/**
 * Counts the nodes that a compressed quadtree of some cells would have, without making it. The tree has a node for each
 * cell, and for each smallest cell in which the paths to two of them fork. Each node has an array of its children.
 */
public final class TreeShape {
    /** The levels of the nodes on the path to the last cell, and how many finished children each has. */
    private final IntStack levels = new IntStack();

    private final IntStack children = new IntStack();
    private long nodes;
    private long bytesOfChildren;

    /** Goes through distinct cells in Z-order, of which one comes before those that it contains. */
    public TreeShape(Stream<Cell> cells) {
        Cell last = null;
        for (Iterator<Cell> rest = cells.iterator(); rest.hasNext(); ) {
            Cell cell = rest.next();
            if (last != null) {
                climbTo(last.commonLevel(cell));
            }
            open(cell.level());
            last = cell;
        }
        if (last != null) {
            climbTo(levels.get(0));
            bytesOfChildren += HeapSizes.array(children.pop(), HeapSizes.REFERENCE);
        }
    }

    public long nodes() {
        return nodes;
    }

    /** The heap of all arrays of children. */
    public long bytesOfChildren() {
        return bytesOfChildren;
    }

    /** Finishes the nodes of the path below a level, and makes a fork at that level unless there is a node. */
    private void climbTo(int level) {
        while (levels.peek() < level) {
            levels.discard();
            bytesOfChildren += HeapSizes.array(children.pop(), HeapSizes.REFERENCE);
            if (levels.isEmpty() || levels.peek() > level) {
                open(level);
            }
            children.push(children.pop() + 1);
        }
    }

    private void open(int level) {
        nodes++;
        levels.push(level);
        children.push(0);
    }
}
