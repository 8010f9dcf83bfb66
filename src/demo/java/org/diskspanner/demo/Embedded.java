package org.diskspanner.demo;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.diskspanner.neo4j.SpannerExtension;
import org.diskspanner.procedures.DiskProcedures;
import org.diskspanner.procedures.LayerProcedures;
import org.diskspanner.procedures.QueryFunctions;
import org.diskspanner.procedures.QueryProcedures;
import org.jspecify.annotations.Nullable;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilderImplementation;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.io.fs.FileUtils;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** A Neo4j in this JVM with APOC's path finding, in a temporary folder that closing deletes. Telemetry is off. */
public final class Embedded implements AutoCloseable {
    /** What can be installed. GDS needs the Maven profile {@code bench}. */
    public enum Part {
        PLUGIN,
        GDS
    }

    private static final List<Class<?>> PROCEDURES =
            List.of(LayerProcedures.class, DiskProcedures.class, QueryProcedures.class, QueryFunctions.class);

    private final Path home;
    private final boolean withPlugin;
    private final Map<String, String> settings = new HashMap<>(Map.of(
            "dbms.usage_report.enabled", "false",
            "client.allow_telemetry", "false",
            "dbms.security.auth_enabled", "false",
            "dbms.security.procedures.unrestricted", "apoc.*,gds.*",
            "server.default_listen_address", "127.0.0.1",
            "server.default_advertised_address", "127.0.0.1",
            "server.memory.pagecache.size", "1g",
            "db.tx_log.preallocate", "false"));
    private DatabaseManagementService service;

    /** Starts the database. {@code more} has further settings, named as in neo4j.conf. */
    public Embedded(Map<String, String> more, Part... parts) {
        try {
            this.home = Files.createTempDirectory("disk-spanner");
            if (List.of(parts).contains(Part.GDS)) {
                installGds(Files.createDirectory(home.resolve("plugins")));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        this.withPlugin = List.of(parts).contains(Part.PLUGIN);
        this.settings.putAll(more);
        this.service = start();
        registerAll();
    }

    /**
     * Copies the jars of Graph Data Science from the class path, since Neo4j looks for procedures in this folder only.
     */
    private static void installGds(Path plugins) throws IOException {
        List<Path> jars = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(Path::of)
                .filter(jar -> jar.toString().replace('\\', '/').contains("org/neo4j/gds/proc"))
                .toList();
        if (jars.isEmpty()) {
            throw new IllegalStateException("Graph Data Science is not on the class path.");
        }
        for (Path jar : jars) {
            Files.copy(jar, plugins.resolve(jar.getFileName()));
        }
    }

    private DatabaseManagementService start() {
        return new DatabaseManagementServiceBuilderImplementation(
                        home, extension -> withPlugin || extension != SpannerExtension.class)
                .setConfigRaw(settings)
                .build();
    }

    private void registerAll() {
        register(apoc.algo.PathFinding.class);
        register(apoc.version.Version.class);
        if (withPlugin) {
            PROCEDURES.forEach(this::register);
        }
    }

    /** Adds a class's procedures and functions. */
    public void register(Class<?> type) {
        GlobalProcedures procedures =
                ((GraphDatabaseAPI) graph()).getDependencyResolver().resolveDependency(GlobalProcedures.class);
        try {
            procedures.registerProcedure(type);
            procedures.registerFunction(type);
        } catch (KernelException e) {
            throw new IllegalStateException(e);
        }
    }

    public GraphDatabaseService graph() {
        return service.database("neo4j");
    }

    /** Runs a statement in a transaction of its own. Parameters are names and values in turn. */
    public List<Map<String, Object>> run(String cypher, Object... parameters) {
        Map<String, Object> named = new HashMap<>();
        for (int i = 0; i < parameters.length; i += 2) {
            named.put((String) parameters[i], parameters[i + 1]);
        }
        return graph().executeTransactionally(
                        cypher, named, result -> result.stream().toList());
    }

    public Map<String, Object> row(String cypher, Object... parameters) {
        return run(cypher, parameters).get(0);
    }

    /** The one column of the first row. */
    public @Nullable Object value(String cypher, Object... parameters) {
        return row(cypher, parameters).values().iterator().next();
    }

    public void restart() {
        service.shutdown();
        service = start();
        registerAll();
    }

    @Override
    public void close() {
        service.shutdown();
        try {
            FileUtils.deleteDirectory(home);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
