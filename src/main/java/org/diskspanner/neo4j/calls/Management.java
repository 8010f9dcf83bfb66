package org.diskspanner.neo4j.calls;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.Constructions;
import org.diskspanner.layer.HeapLimit;
import org.diskspanner.neo4j.Admin;
import org.diskspanner.neo4j.Batches.Written;
import org.diskspanner.neo4j.Heap;
import org.diskspanner.neo4j.Job;
import org.diskspanner.neo4j.Layers.Catalog;
import org.diskspanner.neo4j.LiveLayer;
import org.diskspanner.neo4j.Loader;
import org.diskspanner.neo4j.store.DiskReader.Scan;
import org.diskspanner.work.Footprint;
import org.jspecify.annotations.Nullable;

/** The calls about layers as a whole. */
public final class Management {
    /**
     * What a layer would need.
     *
     * @param space null without disks
     */
    public record Estimate(
            long disks, Footprint footprint, @Nullable Space space) {}

    private final Caller caller;
    private final Admin admin;

    public Management(Caller caller) {
        this.caller = caller;
        this.admin = new Admin(caller.layers(), caller.tx());
    }

    /** Everything that can be refused is refused before the first write. */
    public Summary create(Map<String, ?> settings) {
        LayerConfig config = LayerConfig.of(settings);
        caller.checkNoWrites("spanner.create");
        admin.checkFree(config);
        Estimate estimate = estimate(config);
        Heap.limit(config, null).check(estimate.footprint().heapBytes());
        return Summary.of(caller, admin.create(config, estimate.space()));
    }

    public Estimate estimate(Map<String, ?> settings) {
        return estimate(LayerConfig.of(settings));
    }

    private Estimate estimate(LayerConfig config) {
        Spelling.check(caller, config);
        HeapLimit limit = Heap.limit(config, null);
        try (Job job = caller.job(config)) {
            Scan scan = Loader.read(caller.tx(), config, null, limit, job);
            return new Estimate(
                    scan.disks().size(),
                    Constructions.estimate(config, scan.space(), scan.disks()),
                    scan.disks().isEmpty() ? null : scan.space());
        }
    }

    public void drop(@Nullable String layer) {
        caller.checkNoWrites("spanner.drop");
        admin.drop(caller.layer(layer));
    }

    public Written rebuild(@Nullable String layer) {
        caller.checkNoWrites("spanner.rebuild");
        return admin.rebuild(caller.layer(layer));
    }

    /** By name. Does not wait for a layer to load. */
    public List<Summary> list() {
        Catalog catalog = caller.layers().catalog();
        List<Summary> summaries = new ArrayList<>();
        for (LiveLayer layer : catalog.live()) {
            if (layer.metadata().exists(caller.tx())) {
                summaries.add(Summary.of(caller, layer));
            }
        }
        catalog.unreadable().forEach((name, why) -> summaries.add(Summary.ofUnreadable(name, why)));
        summaries.sort(Comparator.comparing(Summary::name));
        return summaries;
    }
}
