package org.diskspanner.neo4j;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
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
    private final ThreadPoolExecutor workers;
    private final BackgroundWork background;

    @GuardedBy("this")
    private CommitListener listener;

    private Plugin(Database database) {
        this.database = database;
        this.layers = new OpenLayers(database, this::wakeBackground);
        this.listener = new CommitListener(layers, this::listenLast);

        this.clock = Executors.newScheduledThreadPool(2, daemons("clock"));
        this.workers = new ThreadPoolExecutor(
                database.threads(),
                database.threads(),
                1,
                TimeUnit.MINUTES,
                new LinkedBlockingQueue<>(),
                daemons("job"));
        workers.allowCoreThreadTimeOut(true);
        this.background = new BackgroundWork(layers, workers, clock::isShutdown);
    }

    private ThreadFactory daemons(String purpose) {
        return task -> {
            Thread thread = new Thread(task, "disk-spanner-" + purpose + "-" + database.name());
            thread.setDaemon(true);
            return thread;
        };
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
        for (Runnable task :
                List.<Runnable>of(plugin.background, database::passOnTerminations, plugin.layers::readJournals)) {
            repeat(plugin.clock, task, error -> database.error("A periodic task has failed, and goes on.", error));
        }
        return plugin;
    }

    /**
     * Runs a task again and again until the executor is shut down, whatever a run throws. An executor alone never repeats
     * a task that has thrown. Of several failures in a row, only the first is reported.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // the tasks have no result, and end with the executor
    static void repeat(ScheduledExecutorService clock, Runnable task, Consumer<Throwable> report) {
        AtomicBoolean failing = new AtomicBoolean();
        Runnable once = () -> {
            try {
                task.run();
                failing.set(false);
            } catch (RuntimeException | Error e) {
                try {
                    if (!failing.getAndSet(true)) {
                        report.accept(e);
                    }
                } catch (OutOfMemoryError again) {
                    // Any query can exhaust the heap for a moment, and then there is no room for the report either.
                }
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
