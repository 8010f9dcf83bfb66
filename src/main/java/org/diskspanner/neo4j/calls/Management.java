package org.diskspanner.neo4j.calls;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.diskspanner.config.ConfigChange;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.construction.Constructions;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.neo4j.budget.HeapBudget;
import org.diskspanner.neo4j.budget.Reservation;
import org.diskspanner.neo4j.commit.LayerNames;
import org.diskspanner.neo4j.jobs.Creation;
import org.diskspanner.neo4j.jobs.LayerJobs;
import org.diskspanner.neo4j.jobs.Written;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.Catalog;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.store.DiskScan;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Footprint;
import org.jspecify.annotations.Nullable;

/**
 * Implements the calls that create, alter, estimate, rebuild, drop and list layers. Each validates as much as it can
 * before its first write.
 */
public final class Management {
    /**
     * What a layer would need.
     *
     * @param space null without disks
     */
    public record Estimate(
            long disks, Footprint footprint, @Nullable Space space) {}

    private final Caller caller;
    private final OpenLayers layers;

    public Management(Caller caller) {
        this.caller = caller;
        this.layers = caller.layers();
    }

    public Summary create(Map<String, ?> settings) {
        LayerConfig config = LayerConfig.of(settings);
        boolean mayExist = LayerConfig.ifNotExists(settings);
        caller.checkHoldsNothing("spanner.create");
        while (true) {
            OpenLayer existing = mayExist ? layers.latestCatalog().find(config.name()) : null;
            if (existing == null) {
                try {
                    return Summary.of(caller, createNew(config));
                } catch (BadInputException e) {
                    if (!mayExist || layers.latestCatalog().find(config.name()) == null) {
                        throw e;
                    }
                }
            } else if (isReady(existing, config)) {
                return Summary.of(caller, existing);
            }
            caller.tx().pause();
        }
    }

    private OpenLayer createNew(LayerConfig config) {
        LayerNames.checkFree(caller.tx(), layers.catalog(), config);
        Spelling.check(caller, config);
        return new Creation(layers, caller.tx()).create(config, checkFits(config));
    }

    /**
     * Whether an existing layer is online. It is false while another call is building or dropping the layer, and throws
     * if the layer's config is not the wanted one.
     */
    private boolean isReady(OpenLayer existing, LayerConfig wanted) {
        existing.sync(caller.progress());
        if (existing.status().isIn(Phase.DROPPING)) {
            return false;
        }
        caller.checkVisible(existing);
        ConfigChange.checkSame(existing.config(), wanted);
        existing.status().checkAlive();
        if (existing.status().isIn(Phase.BUILDING)) {
            return false;
        }
        existing.online(caller.tx());
        return true;
    }

    public Summary alter(Map<String, ?> settings, @Nullable String name) {
        OpenLayer layer = caller.layer(name);
        ConfigChange.apply(layer.config(), settings);
        caller.checkHoldsNothing("spanner.alter");
        new LayerJobs(layers, layer, caller.tx()).alter(config -> {
            LayerConfig target = ConfigChange.apply(config, settings);
            if (!target.equals(config)) {
                checkSuits(layer, target);
            }
            return target;
        });
        return Summary.of(caller, layer);
    }

    /**
     * Throws if the target config does not allow the layer's disks, or its spanner would not fit beside the current
     * one.
     */
    private void checkSuits(OpenLayer layer, LayerConfig target) {
        layer.load(caller.progress());
        DiskIndex index = layer.status().index();
        if (index == null) {
            return; // the alteration itself reports why the layer did not load
        }
        DiskSnapshot disks = index.snapshot();
        ConfigChange.checkSpace(target, index.space());
        try {
            Constructions.checkTakes(target, disks);
        } catch (BadInputException e) {
            estimate(target, index.space(), bytes -> {}); // reads the nodes, and names those that the config refuses
            throw e;
        }
        if (!target.isManual()) {
            try (Reservation room = HeapBudget.openForLongWork(layers.database(), target, caller.progress())) {
                room.reserve(Constructions.estimateSpanner(target, disks).heapBytes());
            }
        }
    }

    public Estimate estimate(Map<String, ?> settings) {
        LayerConfig config = LayerConfig.of(settings);
        Spelling.check(caller, config);
        return estimate(config, null, bytes -> {});
    }

    /**
     * Refuses a new layer that would not fit the heap, before anything is written. Returns the space of its disks. The
     * layer's load and build then reserve the heap that they take.
     */
    private @Nullable Space checkFits(LayerConfig config) {
        AtomicLong loadBytes = new AtomicLong();
        Estimate estimate = estimate(config, null, loadBytes::addAndGet);
        try (Reservation room = HeapBudget.openForLongWork(layers.database(), config, caller.progress())) {
            room.reserve(estimate.footprint().heapBytes());
            room.admitNodes(loadBytes.get());
        }
        return estimate.space();
    }

    /** Reads the disks for an estimate. {@code loadBytes} is given, in portions, the heap that it takes to load them. */
    private Estimate estimate(LayerConfig config, @Nullable Space space, LongConsumer loadBytes) {
        try (JobProgress job = caller.job(config);
                Reservation room = HeapBudget.openForLongWork(layers.database(), config, job)) {
            Tx tx = caller.tx();
            LongConsumer reserve = loadBytes.andThen(room::addDisks);
            DiskScan scan = tx.hasWrites()
                    ? DiskScan.in(tx, config, space, reserve, job)
                    : DiskScan.inParallel(layers.database(), tx, config, space, reserve, job);
            DiskScan.checkNone(scan.malformed());
            return new Estimate(
                    scan.disks().size(),
                    DiskIndex.estimate(config, scan.space(), scan.disks()),
                    scan.disks().isEmpty() ? null : scan.space());
        }
    }

    public void drop(@Nullable String name) {
        caller.checkHoldsNothing("spanner.drop");
        detached(name)
                .ifPresentOrElse(
                        inactive -> new Creation(layers, caller.tx()).discard(inactive),
                        () -> new LayerJobs(layers, caller.layer(name), caller.tx()).drop());
    }

    public Written rebuild(@Nullable String name) {
        caller.checkHoldsNothing("spanner.rebuild");
        return detached(name)
                .map(this::adopt)
                .orElseGet(() -> new LayerJobs(layers, caller.layer(name), caller.tx()).rebuild());
    }

    private Optional<Catalog.Inactive> detached(@Nullable String name) {
        return layers.catalog()
                .detached(Objects.requireNonNullElse(name, LayerConfig.DEFAULT_NAME))
                .filter(inactive -> caller.tx().hasNode(inactive.node()));
    }

    private Written adopt(Catalog.Inactive inactive) {
        LayerConfig config = inactive.config();
        if (config == null) {
            throw new BadInputException("The detached layer " + Text.show(inactive.name()) + " in node "
                    + inactive.node() + " cannot be adopted. " + inactive.why());
        }
        Space space = checkFits(config);
        // Adopting would delete all imported relationships.
        if (space == null
                && new Relationships(caller.tx(), config, null).count() > 0
                && caller.tx().countNodes(config.label()) > 0) {
            throw new BadInputException(
                    "The detached " + config + " has relationships, but none of the nodes with the label "
                            + Text.show(config.label()) + " is a disk." + Spelling.whatIsMissing(caller, config)
                            + " apoc.import.json takes a point apart, unless its nodePropertyMappings name it as 'point'."
                            + " Put the centres together again, then call spanner.rebuild.");
        }
        return new Creation(layers, caller.tx()).adopt(inactive.node(), config, space);
    }

    /** The layers that the caller may see, in the order of their names. Does not wait for a layer to load. */
    public List<Summary> list() {
        Catalog catalog = layers.catalog();
        List<Summary> summaries = new ArrayList<>();
        for (OpenLayer layer : catalog.live()) {
            if (layer.metadataNode().exists(caller.tx())) {
                summaries.add(Summary.of(caller, layer));
            }
        }
        catalog.inactive().stream()
                .filter(inactive -> caller.tx().hasNode(inactive.node()))
                .forEach(inactive -> summaries.add(Summary.of(inactive)));
        summaries.sort(Comparator.comparing(Summary::name));
        return summaries;
    }
}
