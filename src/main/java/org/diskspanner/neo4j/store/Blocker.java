package org.diskspanner.neo4j.store;

/** A node or a relationship that a batch needs, and that another transaction has locked. */
public record Blocker(boolean isNode, long id) {
    public static Blocker node(long id) {
        return new Blocker(true, id);
    }

    public static Blocker relationship(long id) {
        return new Blocker(false, id);
    }
}
