package org.diskspanner.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.MapPage;
import org.diskspanner.testing.Script;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.AuthTokens;

/**
 * A browser, a server with authentication and the layers of {@code map-layers.cypher}, and a second host that records
 * what it is asked. After each test it checks that the page has only read, and has contacted no host unasked.
 */
abstract class OnMapPage {
    static final String USER = "viewer";
    static final String PASSWORD = "pässwörd:€1";

    static Server server;
    static Client client;
    static MapPage page;
    static String address;
    static String otherAddress;

    /** The method, the path and the header {@code Authorization} of each request to the second host. */
    static final List<String> ASKED_OF_OTHER = new CopyOnWriteArrayList<>();

    private static HttpServer other;
    private static int port;

    /** A test sets this if it gives the page the address of the second host. */
    boolean mayContactOther;

    @BeforeAll
    static void start(@TempDir Path home, @TempDir Path profile) throws IOException, InterruptedException {
        page = new MapPage(profile, true);
        startOtherHost();
        port = Server.freePort();
        address = "http://127.0.0.1:" + port;
        server = new Server(Release.valueOf(System.getProperty("map.release", "LTS")), home);
        server.setInitialPassword("first-password");
        client = server.start(AuthTokens.basic("neo4j", "first-password"), settings(true));
        client.run("CREATE USER $user SET PASSWORD $password CHANGE NOT REQUIRED", "user", USER, "password", PASSWORD);
        new Script(Path.of("src/test/resources/map-layers.cypher")).run(client);
        server.skipBytecodeVerification();
    }

    static String[] settings(boolean authentication) {
        return new String[] {
            "server.http.enabled=true",
            "server.http.listen_address=127.0.0.1:" + port,
            "dbms.security.auth_enabled=" + authentication
        };
    }

    /** It answers every request with one square tile, and lets any page read that. */
    private static void startOtherHost() throws IOException {
        byte[] tile = "<svg xmlns='http://www.w3.org/2000/svg' width='256' height='256'/>".getBytes(UTF_8);
        other = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        other.createContext("/", exchange -> {
            ASKED_OF_OTHER.add(exchange.getRequestMethod() + " " + exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("Authorization"));
            exchange.getResponseHeaders().add("Content-Type", "image/svg+xml");
            exchange.getResponseHeaders().add("Access-Control-Allow-Origin", "*");
            exchange.getResponseHeaders().add("Access-Control-Allow-Headers", "authorization, content-type");
            exchange.sendResponseHeaders(200, tile.length);
            exchange.getResponseBody().write(tile);
            exchange.close();
        });
        other.start();
        otherAddress = "http://127.0.0.1:" + other.getAddress().getPort();
    }

    static String link(String layer) {
        return "server=" + address + "&database=neo4j&layer=" + URLEncoder.encode(layer, UTF_8);
    }

    static void logIn(String layer) {
        page.open(link(layer));
        page.element("user").clear();
        page.element("user").sendKeys(USER);
        page.enter("password", PASSWORD);
    }

    @AfterEach
    void thePageHasOnlyReadAndContactedNoOtherHost() {
        page.driver().get("about:blank");
        ASKED_OF_OTHER.clear();
        List<JsonObject> requests = page.requests().stream()
                .filter(request -> !request.get("url").getAsString().matches("(?s)(file|data|chrome[\\w-]*):.*"))
                .filter(request ->
                        !mayContactOther || !request.get("url").getAsString().startsWith(otherAddress + "/"))
                .toList();
        assertThat(requests).isNotEmpty().allSatisfy(request -> {
            assertThat(request.get("url").getAsString())
                    .startsWith(address + "/db/")
                    .endsWith("/query/v2");
            if (!request.get("method").getAsString().equals("OPTIONS")) {
                JsonObject body = JsonParser.parseString(request.get("postData").getAsString())
                        .getAsJsonObject();
                assertThat(body.get("accessMode").getAsString()).isEqualTo("READ");
            }
        });
        assertThat(page.console()).allMatch(message -> message.contains("Failed to load resource"));
    }

    @AfterAll
    static void stop() {
        if (page != null) {
            page.close();
        }
        if (other != null) {
            other.stop(0);
        }
        if (server != null) {
            server.close();
        }
    }
}
