package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diskspanner.testing.Client;
import org.neo4j.driver.AuthToken;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.exceptions.Neo4jException;

/**
 * A real server process with the packaged jar in {@code plugins/}. Its settings are stock, but keep it local and small.
 * The system property {@code server.options} adds options for its JVM, with commas between them.
 */
final class Server implements AutoCloseable {
    static final Path PLUGIN = Path.of(System.getProperty("plugin.jar"));

    /** It leaves the cores to a server that lives for seconds. */
    private static final String SERIAL = "-XX:+UseSerialGC";

    private final Release release;
    private final Path home;
    private final List<String> command = new ArrayList<>();
    private Process process;
    private Client client;

    Server(Release release, Path home) throws IOException, InterruptedException {
        this.release = release;
        this.home = home;
        command.addAll(List.of(
                release.java().toString(),
                "-Xms512m",
                "-Xmx512m",
                "-XX:MetaspaceSize=256m",
                SERIAL,
                "-XX:TieredStopAtLevel=1"));
        command.addAll(Stream.of(System.getProperty("server.options", "").split(",", -1))
                .filter(option -> !option.isEmpty())
                .toList());
        for (String opened : List.of("java.nio", "java.io", "sun.nio.ch")) {
            command.add("--add-opens=java.base/" + opened + "=ALL-UNNAMED");
        }
        Files.createDirectories(home.resolve("conf"));
        Files.createDirectories(home.resolve("plugins"));
        Files.copy(
                Path.of("cypher/towers.csv"),
                Files.createDirectories(home.resolve("import")).resolve("towers.csv"));
        Files.writeString(
                home.resolve("conf/apoc.conf"),
                "apoc.trigger.enabled=true\napoc.trigger.refresh=200\n"
                        + "apoc.export.file.enabled=true\napoc.import.file.enabled=true\n");
        install();
        List<Path> classPath = new ArrayList<>();
        for (Path jar : release.jars()) {
            if (jar.getFileName().toString().matches("(apoc|proc)-.*")) {
                Files.copy(jar, home.resolve("plugins").resolve(jar.getFileName()));
            } else if (!jar.getFileName().toString().startsWith("hadoop-")) {
                // Neo4j brings a part of Hadoop, which APOC's exports take for the whole.
                classPath.add(jar);
            }
        }
        classPath.add(home.resolve("plugins"));
        String entries = classPath.stream()
                .map(entry -> Files.isDirectory(entry) ? entry + File.separator + "*" : entry.toString())
                .collect(Collectors.joining(File.pathSeparator));
        command.addAll(List.of("-cp", entries));
        Files.writeString(home.resolve("conf/neo4j.conf"), "db.tx_log.preallocate=false\n");
    }

    /** Neo4j's own choice of a collector, for tests of the heap. */
    void useG1() {
        command.set(command.indexOf(SERIAL), "-XX:+UseG1GC");
    }

    /** Makes later starts cheaper. An earlier one has verified the same jars. */
    void skipBytecodeVerification() {
        command.addAll(1, List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote"));
    }

    /** Lets the classes in a folder replace Neo4j's. */
    void putFirst(Path classes) {
        int classPath = command.indexOf("-cp") + 1;
        command.set(classPath, classes + File.pathSeparator + command.get(classPath));
    }

    private ProcessBuilder java(String mainClass, List<String> arguments) {
        List<String> whole = new ArrayList<>(command);
        whole.add(mainClass);
        whole.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(whole).redirectErrorStream(true);
        builder.environment().put("NEO4J_HOME", home.toString());
        builder.environment().put("NEO4J_CONF", home.resolve("conf").toString());
        return builder;
    }

    /** Runs {@code neo4j-admin database}. */
    void admin(String... arguments) throws IOException, InterruptedException {
        adminTool(Stream.concat(Stream.of("database"), Stream.of(arguments)).toList());
    }

    /** Sets the password of the user neo4j, before the first start. */
    void setInitialPassword(String password) throws IOException, InterruptedException {
        adminTool(List.of("dbms", "set-initial-password", password));
    }

    private void adminTool(List<String> arguments) throws IOException, InterruptedException {
        Release.output(java("org.neo4j.cli.AdminTool", arguments));
    }

    /** Puts a file into the import folder. */
    Path offer(String name, String text) throws IOException {
        return Files.writeString(home.resolve("import").resolve(name), text);
    }

    /** A file in the import folder, where APOC's exports go. */
    String imported(String name) {
        return read("import/" + name);
    }

    /** Makes some classes a plugin of their own. */
    void installPlugin(Class<?>... classes) throws IOException {
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(home.resolve("plugins/other.jar")))) {
            for (Class<?> type : classes) {
                String name = type.getName().replace('.', '/') + ".class";
                try (InputStream bytes = type.getClassLoader().getResourceAsStream(name)) {
                    jar.putNextEntry(new JarEntry(name));
                    bytes.transferTo(jar);
                }
            }
        }
    }

    /** The processor time that the server has used since it was last started. */
    Duration cpuTime() {
        return process.info().totalCpuDuration().orElse(Duration.ZERO);
    }

    void install() throws IOException {
        Files.copy(PLUGIN, home.resolve("plugins").resolve(PLUGIN.getFileName()));
    }

    void uninstall() throws IOException {
        Files.delete(home.resolve("plugins").resolve(PLUGIN.getFileName()));
    }

    /** Takes more lines for neo4j.conf, which replace the usual lines with the same keys. */
    Client start(String... more) throws IOException {
        return start(AuthTokens.none(), more);
    }

    Client start(AuthToken login, String... more) throws IOException {
        int port = launch(more);
        assertThat(process.isAlive()).as(console()).isTrue();
        client = new Client(URI.create("bolt://127.0.0.1:" + port), login);
        try {
            client.run("RETURN 1");
        } catch (Neo4jException e) {
            throw new AssertionError("The database has not started. debug.log says:\n" + errorsInDebugLog(), e);
        }
        return client;
    }

    /** The entries of level ERROR, each with its stack trace and causes. */
    private String errorsInDebugLog() {
        return Stream.of(read("logs/debug.log").split("\n(?=\\d{4}-|\\{)", -1))
                .filter(entry -> entry.lines().limit(1).anyMatch(first -> first.contains("ERROR")))
                .collect(Collectors.joining("\n"));
    }

    /** Tries a start that the lines for neo4j.conf must prevent, and returns what the server has printed. */
    String refusalToStart(String... more) throws IOException {
        launch(more);
        assertThat(process.isAlive()).as(console()).isFalse();
        return console();
    }

    static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            return free.getLocalPort();
        }
    }

    /** Returns the Bolt port when the server has started or ended. */
    private int launch(String... more) throws IOException {
        int port = freePort();
        List<String> settings = new ArrayList<>(List.of(
                "server.bolt.enabled=true",
                "server.bolt.listen_address=127.0.0.1:" + port,
                "server.http.enabled=false",
                "server.directories.import=import",
                "server.memory.pagecache.size=256m",
                "db.tx_log.preallocate=false",
                "dbms.security.auth_enabled=false",
                "dbms.cypher.min_replan_interval=1h",
                "client.allow_telemetry=false"));
        if (release != Release.TOO_OLD) {
            settings.add("dbms.usage_report.enabled=false"); // 5.15 has no such report
        }
        if (release == Release.NEWEST) {
            settings.addAll(List.of("server.fleet_discovery.enabled=false", "dbms.fleet_manager.enabled=false"));
        }
        settings.removeIf(usual -> Stream.of(more).anyMatch(line -> line.startsWith(usual.split("=", -1)[0] + "=")));
        settings.addAll(List.of(more));
        Files.write(home.resolve("conf/neo4j.conf"), settings);
        Files.deleteIfExists(home.resolve("logs/debug.log"));
        process = java(
                        release.mainClass,
                        List.of("--home-dir=" + home, "--config-dir=" + home.resolve("conf"), "--console-mode"))
                .redirectOutput(home.resolve("console.log").toFile())
                .start();
        Client.await(
                "the server to start", () -> !process.isAlive() || console().contains("Started."));
        return port;
    }

    /** What the last start has written to neo4j.log. */
    String console() {
        return read("console.log");
    }

    private String read(String file) {
        try {
            return new String(Files.readAllBytes(home.resolve(file)), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A clean stop of the databases. Bolt would then idle for ten seconds, which is cut short. */
    void stop() {
        client.close();
        process.destroy();
        Client.await(
                "the databases to stop",
                () -> !process.isAlive() || read("logs/debug.log").contains("[system]}' successfully"));
        kill();
    }

    /** With no chance to shut down. */
    void kill() {
        process.destroyForcibly().onExit().join();
        if (client != null) {
            client.close();
        }
    }

    @Override
    public void close() {
        if (process != null) {
            kill();
        }
    }
}
