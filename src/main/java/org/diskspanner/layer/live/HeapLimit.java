package org.diskspanner.layer.live;

import org.diskspanner.work.BadInputException;

/** The heap that one update or build of a spanner may take. Each call replaces the amount of the previous one. */
public interface HeapLimit {
    /**
     * Reserves this many bytes beyond what the layers hold now, or throws {@link BadInputException}. With 0 it only
     * checks that the layers are within their limit.
     */
    void reserve(long bytes);

    /**
     * Reserves what Neo4j holds until a commit ends for this many created or deleted relationships, or throws {@link
     * BadInputException}.
     */
    void reserveWrites(long writes);
}
