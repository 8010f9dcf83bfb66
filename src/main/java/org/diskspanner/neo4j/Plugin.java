package org.diskspanner.neo4j;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.diskspanner.neo4j.commit.CommitListener;
import org.diskspanner.neo4j.jobs.BackgroundWork;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.work.BadInputException;

/**
 * The running plugin in one database. It owns the {@link OpenLayers}, the commit listener and the background threads.
 */
public final class Plugin {
    /** The running plugins by database id, for procedures. An injected component would need a change to neo4j.conf. */
    private static final Map<UUID, Plugin> RUNNING = new ConcurrentHashMap<>();

    private static final long ROUND_MILLIS = 25;

    private final Database database;
    private final OpenLayers layers;
    private final ScheduledExecutorService clock;
    private final ExecutorService workers;
    private final BackgroundWork background;

    @GuardedBy("this")
    private CommitListener listener;

    private Plugin(Database database) {
        this.database = database;
        this.layers = new OpenLayers(database, this::wakeBackground);
        this.listener = new CommitListener(layers, this::listenLast);
        ThreadFactory threads = task -> {
            Thread thread = new Thread(task, "disk-spanner-" + database.name());
            thread.setDaemon(true);
            return thread;
        };
        this.clock = Executors.newScheduledThreadPool(2, threads);
        this.workers = Executors.newCachedThreadPool(threads);
        this.background = new BackgroundWork(layers, workers, clock::isShutdown);
    }

    private synchronized void wakeBackground() {
        if (!clock.isShutdown()) {
            clock.execute(background);
        }
    }

    /** Starts the plugin and returns at once. Layers load in the background when the database has become available. */
    static Plugin start(Database database) {
        Plugin plugin = new Plugin(database);
        synchronized (plugin) {
            database.register(plugin.listener);
        }
        RUNNING.put(database.id(), plugin);
        repeat(plugin.clock, plugin.background);
        repeat(plugin.clock, database::passOnTerminations);
        repeat(plugin.clock, plugin.layers::readJournals);
        return plugin;
    }

    /** Runs a task again and again until the executor is shut down, even if the heap is exhausted during one run. */
    @SuppressWarnings("FutureReturnValueIgnored") // the tasks have no result, and end with the executor
    static void repeat(ScheduledExecutorService clock, Runnable task) {
        Runnable once = () -> {
            try {
                task.run();
            } catch (OutOfMemoryError e) {
                // Any query can exhaust the heap for a moment, and an executor never repeats a task that has thrown.
            }
        };
        clock.scheduleWithFixedDelay(once, ROUND_MILLIS, ROUND_MILLIS, TimeUnit.MILLISECONDS);
    }

    public static OpenLayers layersOf(UUID database) {
        Plugin plugin = RUNNING.get(database);
        if (plugin == null) {
            throw new BadInputException(Compatibility.objection(database)
                    .orElse("Disk Spanner is not running in this database. It needs a restart after the jar is"
                            + " installed, and does not run in 'system'; neo4j.log has any other cause."));
        }
        return plugin.layers;
    }

    /**
     * Registers the listener again so that it runs after all others. Both copies are registered for a moment, and the
     * second to run skips a transaction that the first has handled.
     */
    private synchronized void listenLast() {
        if (!clock.isShutdown()) {
            CommitListener old = listener;
            listener = old.copy();
            database.register(listener);
            database.unregister(old);
        }
    }

    /**
     * Stops the plugin, and waits up to a minute for background work. The threads are not interrupted, because an
     * interrupt during I/O would close Neo4j's file channels.
     */
    void stop() throws InterruptedException {
        synchronized (this) {
            clock.shutdown();
            database.unregister(listener);
        }
        RUNNING.remove(database.id(), this);
        workers.shutdown();
        if (!clock.awaitTermination(30, TimeUnit.SECONDS) || !workers.awaitTermination(30, TimeUnit.SECONDS)) {
            database.info("Background work has not stopped yet.");
        }
        layers.close();
    }
}
