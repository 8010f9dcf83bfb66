package org.diskspanner.neo4j.jobs;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.diskspanner.layer.live.DeferredSpanner;
import org.diskspanner.layer.live.DirtyNodes;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.layer.live.SynchronousSpanner;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.WriteRequests;
import org.diskspanner.neo4j.store.LayerMetadata.Flag;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;

/**
 * Updates a layer's stored relationships to match its spanner, and then marks the layer as online.
 *
 * <p>It works in rounds. Each round lets the spanner catch up, and tries to write all {@link DirtyNodes}. Nodes that
 * stay locked are left to the next round, so they do not delay the nodes of later commits. The job ends when all nodes
 * of its first round are written, however many commits have happened since.
 */
final class RelationshipWriter {
    private final Job job;
    private final OpenLayer layer;
    private final Batches batches;

    private final WriteRounds rounds;

    RelationshipWriter(Job job) {
        this(job, new WriteRounds());
    }

    /** Goes on from the rounds of an earlier job. */
    RelationshipWriter(Job job, WriteRounds rounds) {
        this.rounds = rounds;
        this.job = job;
        this.layer = job.layer();
        this.batches = new Batches(job, rounds.blocked());
    }

    /** Like {@link #write}, but leaves the relationships of a manual layer alone. */
    void writeWhatIsDue() {
        run(!layer.config().isManual());
    }

    /** Returns when the layer is online, and the relationships of all commits before this call are written. */
    void write() {
        run(true);
    }

    /** What this writer has done so far. */
    Written written() {
        return batches.written();
    }

    private void run(boolean relationships) {
        layer.sync(job.progress());
        job.index();
        announce();
        if (relationships) {
            writeInRounds();
        }
        if (!layer.status().isIn(Phase.ONLINE) || layer.metadata().awaitsSweep()) {
            job.metadataCommits()
                    .update(metadata -> metadata.in(Phase.ONLINE)
                            .with(Flag.SWEEPING, metadata.has(Flag.SWEEPING) && !metadata.awaitsSweep()));
        }
    }

    /** Tells the other members of a new writer, and of nodes that the listener has missed. */
    private void announce() {
        if (layer.status().mustAnnounce() && layer.status().isIn(Phase.ONLINE)) {
            job.metadataCommits().update(metadata -> metadata);
        }
    }

    private void writeInRounds() {
        WriteRequests requests = layer.activity().requests();
        long first = requests.beginRound();
        for (long round = first; ; round = requests.beginRound()) {
            job.checkWanted();
            layer.sync(job.progress());
            LiveSpanner spanner = job.spanner();
            Optional<long[]> unwritten = round(spanner);
            if (unwritten.isPresent()) {
                long writtenUpTo = rounds.complete(round, spanner, unwritten.get());
                requests.writtenUpTo(writtenUpTo);
                if (writtenUpTo >= first) {
                    return;
                }
            }
            job.pause();
            announce();
        }
    }

    /** Returns the nodes that it has left unwritten, or nothing if it has not tried them all. */
    private Optional<long[]> round(LiveSpanner spanner) {
        DirtyNodes dirty = spanner.dirtyNodes();
        if (spanner instanceof DeferredSpanner deferred) {
            if (batches.areKeptOut()) {
                return Optional.empty(); // catching up now would only make it write a moving disk twice
            }
            job.spanners().catchUp(deferred, job.progress());
            batches.restBesideCommits();
            long[] wrong = dirty.takeWrong();
            long[] surplus = dirty.takeSurplus();
            return write(spanner, surplus.length == 0 ? wrong : union(wrong, surplus), false);
        }
        // All additions come before any removal, so that relationships which are a spanner stay one.
        return write(spanner, dirty.takeWrong(), true)
                .filter(unwritten -> unwritten.length == 0)
                .flatMap(none -> write(spanner, dirty.takeSurplus(), false));
    }

    private static long[] union(long[] some, long[] others) {
        LongHashSet all = LongHashSet.from(some);
        all.addAll(others);
        return all.toArray();
    }

    @SuppressWarnings("ReferenceEquality")
    private Optional<long[]> write(LiveSpanner spanner, long[] nodes, boolean keepsSurplus) {
        if (nodes.length == 0 || !layer.metadata().ownsType()) {
            spanner.dirtyNodes().written(nodes, new long[0]);
            return Optional.of(new long[0]);
        }
        job.progress().begin("writing relationships", nodes.length);
        BooleanSupplier isCurrent = () -> layer.status().spanner() == spanner;
        WriteGoal goal = new SpannerGoal(job, spanner, spanner instanceof SynchronousSpanner, keepsSurplus, isCurrent);
        Optional<long[]> unwritten = batches.write(nodes, spanner.index().snapshot(), goal);
        if (!isCurrent.getAsBoolean()) {
            // A spanner that has taken its place may have been compared with the store before the last batch.
            job.spanners().markWrong(nodes);
            return Optional.empty();
        }
        return unwritten;
    }
}
