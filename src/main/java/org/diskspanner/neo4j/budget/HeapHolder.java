package org.diskspanner.neo4j.budget;

/** The layers of one database, as {@link HeapBudget} sees them. Any thread may call any method. */
public interface HeapHolder {
    /** What the layers hold, with what their spanners and components will add when they catch up with all commits. */
    long promisedBytes();

    /** What it takes to load again the nodes that are loaded now. */
    long loadBytes();

    /** About what it will take to load the nodes that have not been read yet, as after a start. */
    long unreadBytes();

    /** Frees the structures that only save time, as far as nobody is using them. It waits briefly at most. */
    void freeCaches();
}
