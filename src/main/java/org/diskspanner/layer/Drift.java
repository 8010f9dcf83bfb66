package org.diskspanner.layer;

/**
 * Where the stored relationships differ from the edges that memory wants, by the node that they leave. Mending a node
 * compares the two, so a node that is here for no reason costs time and nothing else. The first build, a restart, a
 * repair and an undo that chose other witnesses all come down to this.
 *
 * @param wrong nodes that may lack a relationship
 * @param surplus nodes that have all that they should have, and more
 */
public record Drift(NodeQueue wrong, NodeQueue surplus) {
    Drift() {
        this(new NodeQueue(), new NodeQueue());
    }

    public int size() {
        return wrong.size() + surplus.size();
    }
}
