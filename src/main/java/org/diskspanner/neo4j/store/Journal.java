package org.diskspanner.neo4j.store;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/**
 * Which nodes a layer's latest commits changed, so that memory that missed them need not reload. It is a ring of pages
 * on the metadata node, of which a commit rewrites one. An entry is the version, a count, and that many node ids. A
 * commit without an entry forces a reload.
 */
public final class Journal {
    private static final int PAGES = 16;
    private static final int PAGE_LENGTH = 128;
    private static final int LARGEST_ENTRY = 20_000;
    private static final String CURRENT = Metadata.PREFIX + "JournalPage";
    private static final String PAGE = Metadata.PREFIX + "Journal";

    private Journal() {}

    public static void append(Node metadata, long version, long[] nodes) {
        if (nodes.length > LARGEST_ENTRY) {
            return;
        }
        long current = currentPage(metadata);
        LongArrayList page = LongArrayList.from(page(metadata, current));
        if (!page.isEmpty() && page.size() + 2 + nodes.length > PAGE_LENGTH) {
            current = (current + 1) % PAGES;
            metadata.setProperty(CURRENT, current);
            page.clear();
        }
        page.add(version, nodes.length);
        page.add(nodes);
        metadata.setProperty(PAGE + current, page.toArray());
    }

    /** The nodes that the commits after {@code from} and up to {@code to} changed. Null if one has no entry. */
    public static @Nullable LongHashSet between(Node metadata, long from, long to) {
        LongHashSet nodes = new LongHashSet();
        if (from == to) {
            return nodes;
        }
        LongHashSet versions = new LongHashSet();
        long current = currentPage(metadata);
        for (int back = 0; back < PAGES && versions.size() < to - from; back++) {
            long[] page = page(metadata, Math.floorMod(current - back, PAGES));
            for (int at = 0; at < page.length; at += 2 + (int) page[at + 1]) {
                if (page[at] > from && page[at] <= to && versions.add(page[at])) {
                    for (int i = 0; i < page[at + 1]; i++) {
                        nodes.add(page[at + 2 + i]);
                    }
                }
            }
        }
        return versions.size() == to - from ? nodes : null;
    }

    private static long currentPage(Node metadata) {
        return metadata.getProperty(CURRENT, null) instanceof Long stored ? stored : 0;
    }

    private static long[] page(Node metadata, long index) {
        return metadata.getProperty(PAGE + index, null) instanceof long[] page ? page : new long[0];
    }
}
