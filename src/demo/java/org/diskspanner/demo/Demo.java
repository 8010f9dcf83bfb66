package org.diskspanner.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Meet;
import org.diskspanner.work.BadInputException;

/** What {@code mvn -q -Pdemo} runs. {@code docs/demo.md} describes its options, which are system properties. */
public final class Demo {
    static final List<String> OPTIONS = List.of("csv", "radius", "decimal", "meet", "serve");

    private Demo() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        String csv = System.getProperty("csv");
        Meet meet = meet();
        DiskSet disks;
        try {
            disks = csv == null
                    ? Towns.generate()
                    : DiskFile.read(Path.of(csv), System.getProperty("radius"), System.getProperty("decimal"));
        } catch (BadInputException e) {
            System.err.println(csv + ": " + e.getMessage());
            System.exit(1);
            return;
        }
        boolean serve = !System.getProperty("serve", "false").equals("false");
        Map<String, String> settings = serve ? serverSettings() : Map.of();
        System.out.println("Starting Neo4j with the plugin...");
        Embedded database = new Embedded(settings, Embedded.Part.PLUGIN);
        Runtime.getRuntime().addShutdownHook(new Thread(database::close));
        try {
            show(new Tour(database, meet, System.out), disks, csv == null);
        } catch (RuntimeException | OutOfMemoryError e) {
            System.err.println("The demo stopped: " + e);
            System.exit(1);
        }
        if (serve) {
            printConnectionHelp(settings);
            Thread.currentThread().join();
        }
        System.exit(0);
    }

    /** Reads {@code -Dmeet}, and ends the demo if that is wrong. The generated towns are laid out for overlaps. */
    private static Meet meet() {
        String word = System.getProperty("meet", "overlap");
        boolean mutual = word.equals("mutual") && System.getProperty("csv") != null;
        if (!mutual && !word.equals("overlap")) {
            System.err.println("-Dmeet is overlap or, together with -Dcsv, mutual. It is " + Text.show(word) + ".");
            System.exit(1);
        }
        return mutual ? Meet.MUTUAL : Meet.OVERLAP;
    }

    private static void show(Tour tour, DiskSet disks, boolean generated) throws IOException {
        tour.load(disks);
        if (generated) {
            Towns.rearrange(tour);
        }
        tour.count();
        Path picture =
                Files.createDirectories(Path.of("target")).resolve("demo.svg").toAbsolutePath();
        Files.writeString(picture, tour.routeAndDraw());
        System.out.println("\nPicture: " + picture);
    }

    private static Map<String, String> serverSettings() throws IOException {
        String bolt = freeAddress(7687);
        String http = freeAddress(7474);
        return Map.of(
                "server.bolt.enabled",
                "true",
                "server.bolt.listen_address",
                bolt,
                "server.bolt.advertised_address",
                bolt,
                "server.http.enabled",
                "true",
                "server.http.listen_address",
                http,
                "server.http.advertised_address",
                http,
                "server.directories.import",
                Path.of("cypher").toAbsolutePath().toString());
    }

    /** Returns a loopback address with this port, or with any free port if this one is taken. */
    private static String freeAddress(int port) throws IOException {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getByName("127.0.0.1"))) {
            return "127.0.0.1:" + socket.getLocalPort();
        } catch (IOException e) {
            if (port == 0) {
                throw e;
            }
            return freeAddress(0);
        }
    }

    private static void printConnectionHelp(Map<String, String> settings) {
        String http = settings.get("server.http.listen_address");
        System.out.printf(
                """

                Map:           %s#server=http://localhost:%s&database=neo4j&layer=%s
                Neo4j Browser: http://%s/browser/ (press Connect)
                Bolt:          bolt://%s (no password)
                LOAD CSV:      reads files in %s

                A first query:
                  MATCH (d:Disk) WHERE spanner.componentSize(d) > 1 WITH d LIMIT 1 MATCH p = (d)-[:SPANNER*..2]-() RETURN p

                Ctrl-C stops the database and deletes it.
                """,
                Path.of("target", "disk-spanner-map.html").toUri(),
                URI.create("http://" + http).getPort(),
                LayerConfig.DEFAULT_NAME,
                http,
                settings.get("server.bolt.listen_address"),
                settings.get("server.directories.import"));
    }
}
