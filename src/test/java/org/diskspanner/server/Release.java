package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diskspanner.testing.Required;

/** A Neo4j release that the jar is tested on, with the Maven jars of its server and a JDK for it. */
enum Release {
    LTS("neo4j.version", 17, "org.neo4j.server.CommunityEntryPoint", "apoc.version"),
    LTS_WITH_GDS("neo4j.version", 17, "org.neo4j.server.CommunityEntryPoint", "gds.version"),
    /** It lacks some of what the plugin uses. */
    TOO_OLD("neo4j.tooOld", 17, "org.neo4j.server.CommunityEntryPoint"),
    OF_2025("neo4j.of2025", 25, "org.neo4j.server.Neo4jCommunity"),
    /** Without APOC, which Maven Central has for 5.26 only. */
    NEWEST("neo4j.newest", 25, "org.neo4j.server.Neo4jCommunity");

    final String mainClass;
    private final String version;
    private final int jdk;
    /** The system properties that hold their versions. */
    private final List<String> plugins;

    private List<Path> jars;

    Release(String property, int jdk, String mainClass, String... plugins) {
        this.plugins = List.of(plugins);
        this.version = System.getProperty(property);
        this.jdk = jdk;
        this.mainClass = mainClass;
    }

    /**
     * The {@code java} of this release's JDK, which is looked for in the running JVM, in variables such as {@code
     * JAVA_HOME_25_X64}, and in /usr/lib/jvm. Without JDK 17, Neo4j 5 runs on the JDK of the tests.
     */
    Path java() throws IOException {
        Path own = Path.of(System.getProperty("java.home"));
        List<Path> homes = new ArrayList<>(List.of(own));
        System.getenv().forEach((name, value) -> {
            if (name.startsWith("JAVA_HOME_")) {
                homes.add(Path.of(value));
            }
        });
        if (Files.isDirectory(Path.of("/usr/lib/jvm"))) {
            try (Stream<Path> installed = Files.list(Path.of("/usr/lib/jvm"))) {
                homes.addAll(installed.sorted().toList());
            }
        }
        for (Path home : homes) {
            Path release = home.resolve("release");
            if (Files.exists(release) && Files.readString(release).contains("JAVA_VERSION=\"" + jdk)) {
                return home.resolve("bin/java");
            }
        }
        return jdk == 17
                ? own.resolve("bin/java")
                : Required.missing(
                        "JDK " + jdk + " for Neo4j " + version + ", in /usr/lib/jvm or in JAVA_HOME_" + jdk + "_X64");
    }

    /** What the plugin finds missing in this release, with some folders of classes before it. */
    List<String> linkageReport(Path... first) throws IOException, InterruptedException {
        Path java = java();
        List<Path> classPath = new ArrayList<>(List.of(first));
        classPath.add(Server.PLUGIN);
        classPath.addAll(jars());
        classPath.add(Path.of("target/test-classes"));
        List<String> lines = output(new ProcessBuilder(
                        java.toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)),
                        LinkageReport.class.getName()))
                .lines()
                .toList();
        assertThat(lines.get(0)).matches("\\d{3,} uses");
        return lines.subList(1, lines.size());
    }

    /** Runs a tool that must succeed. */
    static String output(ProcessBuilder tool) throws IOException, InterruptedException {
        Process process = tool.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    List<Path> jars() throws IOException, InterruptedException {
        if (jars == null) {
            Path list = Path.of("target", this + "-" + ProcessHandle.current().pid() + ".classpath")
                    .toAbsolutePath();
            List<String> command = new ArrayList<>(List.of(
                    Path.of(System.getProperty("maven.home"), "bin", File.separatorChar == '/' ? "mvn" : "mvn.cmd")
                            .toString(),
                    "--batch-mode",
                    "--quiet",
                    "--file=src/test/resources/server/pom.xml",
                    "-Dmaven.repo.local=" + System.getProperty("maven.repository"),
                    "-Dneo4j.version=" + version,
                    "-Dmdep.outputFile=" + list));
            plugins.forEach(plugin -> command.add("-D" + plugin + "=" + System.getProperty(plugin)));
            ProcessBuilder maven = new ProcessBuilder(command);
            maven.environment().merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
            // Tests run in two JVMs, which must not download into the repository at once.
            try (FileChannel turn = FileChannel.open(
                            Path.of("target", "maven.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                    FileLock ignored = turn.lock()) {
                output(maven);
            }
            jars = Stream.of(Files.readString(list).split(File.pathSeparator))
                    .map(Path::of)
                    .toList();
        }
        return jars;
    }
}
