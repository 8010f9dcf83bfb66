package org.diskspanner.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.jar.JarFile;
import org.diskspanner.geometry.Earth;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import org.openqa.selenium.Keys;

/** Uses the map page as a person would, in Chromium, on a real server. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class MapIT extends OnMapPage {
    private final MapCanvas plane = new MapCanvas(page, false);
    private final MapCanvas earth = new MapCanvas(page, true);

    @Test
    void drawsDisksAtTheirSizeWithTheirComponentsRelationshipsAndScale() {
        logIn("mesh");

        assertThat(page.choices("database")).containsExactly("neo4j");
        assertThat(page.text("counts")).isEqualToIgnoringWhitespace("disks 6 relationships 3 components 3");
        assertThat(page.text("in-view")).isEqualTo("6 disks in view, with 3 relationships");
        assertThat(plane.isPainted(15, 7.1)).isTrue();
        assertThat(plane.isPainted(15, 6.9)).isFalse();
        assertThat(plane.isPainted(13.1, 7.1)).isFalse();
        assertThat(plane.colourAt(0.3, -1.1))
                .isEqualTo(plane.colourAt(6.3, -1.1))
                .isNotEqualTo(plane.colourAt(12.3, -1.1));
        assertThat(page.element("scale").getSize().width * plane.unitsPerPixel())
                .isCloseTo(Double.parseDouble(page.text("scale")), within(0.03));

        int withLine = mostOpaqueAcross(13.5);
        page.click("display", "Display");
        page.click("show-relationships");
        assertThat(page.text("in-view")).isEqualTo("6 disks in view");
        assertThat(mostOpaqueAcross(13.5)).isLessThan(withLine);

        page.choose("layer", "cubes");
        assertThat(plane.isPainted(13.1, 7.1)).isTrue();
        assertThat(plane.isPainted(12.9, 7.1)).isFalse();
    }

    /** The largest alpha in the three pixels across the x axis. */
    private int mostOpaqueAcross(double x) {
        double pixel = plane.unitsPerPixel();
        return List.of(-pixel, 0.0, pixel).stream()
                .mapToInt(y -> plane.colourAt(x, y).getAlpha())
                .max()
                .orElseThrow();
    }

    @Test
    void drawsTheEarthAcrossTheDateLineAndTakesTilesOnlyWhenAsked() {
        logIn("pacific");

        double degrees = Math.toDegrees(40_000 / Earth.RADIUS);
        assertThat(page.text("in-view")).isEqualTo("2 disks in view, with 1 relationship");
        assertThat(earth.window().left()).isBetween(178.0, 179.0);
        assertThat(earth.isPainted(-179.5, 60 + 0.97 * degrees)).isTrue();
        assertThat(earth.isPainted(-179.5, 60 + 1.03 * degrees)).isFalse();
        assertThat(earth.isPainted(179.5 - 0.97 * 2 * degrees, 60.01)).isTrue();
        assertThat(earth.isPainted(179.5 - 1.03 * 2 * degrees, 60.01)).isFalse();
        double barInMetres =
                Math.toRadians(page.element("scale").getSize().width * earth.unitsPerPixel()) * Earth.RADIUS / 2;
        assertThat(barInMetres / 1000)
                .isCloseTo(Double.parseDouble(page.text("scale").replace(" km", "")), within(0.2));

        earth.click(179.5, 60);
        earth.click(-179.5, 60);
        assertThat(page.text("selection")).contains("1 hop, length 55.7 km");
        assertThat(ASKED_OF_OTHER).isEmpty();

        mayContactOther = true;
        page.click("display", "Display");
        page.enter("tiles", otherAddress + "/tiles");
        assertThat(page.text("tile-message")).contains("{z}, {x} and {y}");
        page.enter("tiles", otherAddress + "/{z}/{x}/{y}");
        // At zoom 9, these are the tiles on both sides of the date line at 60° north.
        Client.await("tiles", () -> ASKED_OF_OTHER.containsAll(List.of("GET /9/511/148 null", "GET /9/0/148 null")));
    }

    @Test
    void showsADiskThenARouteOrTheGapThatPartsTwo() {
        logIn("mesh");

        plane.click(-1, 1);
        long component = client.value("MATCH (a:Radio {name: 'a'}) RETURN spanner.componentId(a, 'mesh')")
                .asLong();
        assertThat(page.text("selection"))
                .contains("Radio, radius 2", "Component " + component + ", with 3 disks", "[0, 0]", "9007199254740993");
        plane.click(6, 0);
        assertThat(page.text("selection")).contains("2 hops, length 6");
        assertThat(page.count("#map .route")).isEqualTo(2);

        plane.click(0, 0);
        plane.click(15, 9);
        assertThat(page.text("selection")).contains("no route", "gap of 5 ");
        assertThat(page.count("#map .gap")).isEqualTo(1);
        assertThat(page.text("map")).contains("gap 5");
        assertThat(client.row(page.statements().get("Gap")).get("gaps").asList())
                .contains(5.0);

        page.click("selection", "Try it as maxGap");
        assertThat(page.text("selection")).contains("Shortest route");
        plane.click(3, 6);
        assertThat(page.text("selection")).startsWith("Click a disk");
        assertThat(page.count("#map path")).isZero();
    }

    @Test
    void showsWeakPointsAndJoinsClustersAtAnotherRange() {
        logIn("mesh");

        page.click("show-critical");
        page.click("show-bridges");
        assertThat(page.text("critical")).contains("1 disk whose loss", "b cuts off 1");
        assertThat(page.text("bridges")).containsSubsequence("2 bridges", "up to 5", "A gap of 2", "A gap of 5");
        assertThat(List.of(page.count("#map .critical"), page.count("#map .bridge")))
                .containsExactly(1, 2);

        page.click("bridges", "Try it as maxGap");
        assertThat(page.text("clusters")).contains("2 clusters", "largest has 5 disks");
        assertThat(plane.colourAt(0.3, -1.1)).isEqualTo(plane.colourAt(12.3, -1.1));
        assertThat(List.of(page.count("#map .critical"), page.count("#map .bridge")))
                .containsExactly(2, 1);
        assertThat(page.statements())
                .hasSize(5)
                .allSatisfy((title, cypher) -> assertThat(client.run(cypher)).isNotEmpty());

        page.enter("gap", "-1.5");
        assertThat(page.text("clusters")).contains("6 clusters");
        assertThat(page.text("critical")).isEqualTo("No single loss would split a component.");
        page.enter("gap", "5");
        assertThat(page.text("bridges")).isEqualTo("There is nothing left to join.");
        page.click("reset-gap");
        page.click("critical", "b cuts off 1");
        assertThat(page.text("selection")).contains("[3, 0]");
    }

    @Test
    void saysWhenItShowsASampleAndLoadsWhatPanningAndZoomingReveal() {
        logIn("crowd");
        page.click("display", "Display");
        page.choose("max-disks", "1,000");
        assertThat(page.text("in-view")).startsWith("A sample of 1,000 of the 1,600 disks in view.");

        page.mouseAt(0, 0)
                .clickAndHold()
                .moveByOffset(250, 0)
                .moveByOffset(250, 0)
                .pause(100)
                .release()
                .perform();
        page.element("map").sendKeys("+");
        Client.await("the zoom", () -> plane.window().top() < 35);
        page.awaitIdle();

        MapCanvas.Corners window = plane.window();
        long inView = client.count(
                "(s:Seat) WHERE %s - 0.6 <= s.center[0] <= %s + 0.6 AND %s - 0.6 <= s.center[1] <= %s + 0.6"
                        .formatted(window.left(), window.right(), window.bottom(), window.top()));
        assertThat(window.right()).isLessThan(30);
        assertThat(page.text("in-view")).matches(inView + " disks in view, with [\\d,]+ relationships");
    }

    @Test
    void anAnswerThatComesLateDoesNotReplaceANewerOne() {
        logIn("mesh");
        // Holds the next picture back, even if the page aborts its request.
        page.script("""
                const realFetch = fetch;
                window.fetch = async (url, request) => {
                  if (!request.body.includes('"window"')) {
                    return realFetch(url, request);
                  }
                  window.fetch = realFetch;
                  const response = await realFetch(url, {...request, signal: null});
                  const answer = await response.json();
                  return new Promise((resolve) => (window.release = () => resolve({json: async () => answer})));
                };
                document.getElementById('show-relationships').click();""");
        Client.await(
                "the answer", () -> page.script("return 'release' in window").equals(true));
        page.choose("layer", "pacific");

        page.driver().executeAsyncScript("release(); setTimeout(arguments[0], 300)");

        assertThat(page.text("in-view")).isEqualTo("2 disks in view");
        assertThat(earth.isPainted(-179.5, 60.1)).isTrue();
    }

    @Test
    void picksAPartitionOfAnyType() {
        logIn("floors");

        List<String> floors = page.choices("partition");
        assertThat(floors).hasSize(13).contains("1", "'1'", "9007199254740993", "date('2024-07-01')");
        for (String floor : floors.subList(1, floors.size())) {
            page.choose("partition", floor);
            long disks = client.count("(d:Desk) WHERE d.floor = " + floor);
            assertThat(disks).as(floor).isPositive();
            assertThat(page.text("in-view")).as(floor).startsWith(disks + " disk");
        }
        page.choose("partition", "All partitions");
        plane.click(1, 1);
        plane.click(1, 7);
        assertThat(page.text("selection")).contains("no route at any range");
        page.click("selection", "2024-07-01");
        assertThat(page.text("in-view")).startsWith("7 disks");
    }

    @Test
    void picksATime() {
        logIn("days");

        page.enter("time", "2024-07-01T12:00");
        assertThat(page.text("in-view")).isEqualTo("2 disks in view, with 1 relationship");
        page.enter("time", "yesterday");
        assertThat(page.text("message")).contains("'yesterday'");
        page.element("time-slider").sendKeys(Keys.END);
        page.awaitIdle();
        assertThat(page.element("time").getDomProperty("value")).isEqualTo("2024-07-09T00:00:00Z");
        assertThat(page.text("in-view")).isEqualTo("1 disk in view, with 0 relationships");
        assertThat(page.text("message")).isEmpty();

        page.choose("layer", "ticks");
        assertThat(page.text("in-view")).startsWith("3 disks");
        page.element("time-slider").sendKeys(Keys.END);
        page.awaitIdle();
        assertThat(page.text("in-view")).startsWith("2 disks");
    }

    @Test
    void waitsForAnEmptyLayerAndFollowsWritesInColoursThatStay() {
        logIn("empty");
        assertThat(page.text("message")).contains("“empty” is empty", "Newcomer");

        client.run("UNWIND [0, 10] AS x CREATE (:Newcomer {center: [x, 0]})");
        Client.await("the disks", () -> page.text("in-view").startsWith("2 disks"));
        assertThat(page.text("message")).isEmpty();
        Color first = plane.colourAt(0.3, 0.3);
        plane.click(10, 0);
        page.click("follow");

        client.run("MATCH (d:Newcomer {center: [10, 0]}) DELETE d WITH 1 AS one UNWIND [4, 5, 6] AS x"
                + " CREATE (:Newcomer {center: [x, 0]})");
        Client.await("the write", () -> page.text("in-view").startsWith("4 disks"));
        Client.await("the selection", () -> page.text("selection").contains("has left the layer"));
        page.awaitIdle();
        assertThat(plane.isPainted(10.3, 0.3)).isFalse();
        assertThat(plane.colourAt(0.3, 0.3)).isEqualTo(first);
    }

    @Test
    void waitsForALayerThatIsBeingBuilt() {
        CompletableFuture<?> creation;
        try (Session session = client.driver().session();
                Transaction blocker = session.beginTransaction()) {
            // The build cannot write this disk's relationships while it is locked.
            blocker.run("MATCH (b:Buoy) SET b.locked = true").consume();
            creation = CompletableFuture.runAsync(() -> client.run(
                    "CALL spanner.create({name: 'late', label: 'Buoy', radius: 50000, relationshipType: 'LATE'})"));
            logIn("late");
            Client.await("the state", () -> page.text("message").contains("“late” is building"));
        }
        creation.join();
        Client.await("the layer", () -> page.text("in-view").startsWith("2 disks"));
    }

    @Test
    void namesAndPropertiesStayText() {
        String name = "<img src=x onerror=alert(1)>'\"`\\u0027 $layer &amp;";
        client.run(
                "UNWIND range(0, 2) AS x CREATE (d:$($name) {center: [3 * x, 0], name: $name}) SET d[$name] = $name",
                "name",
                name);
        client.run(
                "CALL spanner.create({name: $name, label: $name, partition: $name, radius: 2, relationshipType: 'ODD'})",
                "name",
                name);
        logIn(name);

        page.choose("partition", page.choices("partition").get(1));
        page.click("show-critical");
        plane.click(0, 0);
        plane.click(6, 0);

        assertThat(page.choices("layer")).contains(name);
        assertThat(page.text("selection")).contains(name + ", radius 2", "2 hops");
        assertThat(page.text("critical")).contains(name + " cuts off 1");
        assertThat(page.statements())
                .hasSize(5)
                .allSatisfy((title, cypher) -> assertThat(client.run(cypher)).isNotEmpty());
        assertThat(page.count("img")).isZero();

        logIn(name + "2");
        assertThat(page.text("message")).contains("has no layer “" + name + "2”");
        assertThat(page.count("img")).isZero();
    }

    @Test
    void keepsThePasswordInMemoryAloneAndSendsItWhereNoLinkSays() {
        page.open(link("mesh"));
        assertThat(page.text("login")).contains("The server needs a login.", "The password goes to 127.0.0.1");
        page.enter("password", "wrong");
        assertThat(page.text("login-message")).isEqualTo("The user or the password is wrong.");
        logIn("mesh");
        assertThat(page.text("in-view")).startsWith("6 disks");

        String traces = (String) page.script("""
                return [location.href, JSON.stringify(history.state), window.name, document.body.innerText,
                        ...[...document.querySelectorAll('input')].map((field) => field.value)].join()""");
        assertThat(traces)
                .doesNotContain(PASSWORD, Base64.getEncoder().encodeToString((USER + ":" + PASSWORD).getBytes(UTF_8)));
        assertThat(page.script(
                        "return localStorage.length + sessionStorage.length + (await indexedDB.databases()).length"))
                .isEqualTo(0L);
        assertThat(page.driver().manage().getCookies()).isEmpty();
        page.driver().navigate().refresh();
        page.awaitIdle();
        assertThat(page.text("login-message")).isEqualTo("The server needs a login.");

        logIn("mesh");
        mayContactOther = true;
        page.script("location.hash = 'server=' + arguments[0]", otherAddress);
        Client.await("the other host", () -> page.text("login-message").contains("no answer of Neo4j's Query API"));
        assertThat(ASKED_OF_OTHER)
                .contains("POST /db/system/query/v2 null")
                .allMatch(request -> request.endsWith(" null"));
    }

    @Test
    void explainsAnAddressOrADatabaseThatIsWrong() {
        page.open("");
        page.enter("server", address.replace("http", "bolt"));
        assertThat(page.text("login-message")).contains("HTTP or HTTPS address");
        page.open("server=" + otherAddress.replace("//", "//localhost:7474@"));
        assertThat(page.text("login-message")).contains("may not contain a user or a password");

        page.open("server=" + address + "/browser/&database=absent");
        page.enter("password", "first-password");
        assertThat(page.text("message")).contains("absent");
        page.choose("database", "neo4j");
        assertThat(page.text("counts")).contains("disks");
    }

    @Test
    void theLicenceOfLeafletIsInThePageAndNeitherIsInTheJar() throws IOException {
        logIn("mesh");
        page.click("licences", "Licences");

        assertThat(page.text("licences")).contains("BSD 2-Clause License", "Volodymyr Agafonkin");
        try (JarFile jar = new JarFile(Server.PLUGIN.toFile())) {
            assertThat(jar.stream()).noneMatch(entry -> entry.getName().matches(".*(leaflet.*|\\.html|\\.js)"));
        }
    }

    /** It comes last, because it leaves the server without authentication and a layer failed. */
    @Test
    @Order(Integer.MAX_VALUE)
    void explainsAServerThatIsDownOrLacksThePluginAndALayerThatHasFailed() throws IOException {
        logIn("mesh");
        server.stop();
        page.click("fit");
        assertThat(page.text("message")).startsWith(address + " does not answer.");
        page.open(link("mesh"));
        assertThat(page.text("login-message")).startsWith(address + " does not answer.");

        server.uninstall();
        client = server.start(settings(false));
        page.open(link("mesh"));
        assertThat(page.text("message")).contains("lacks the Disk Spanner plugin");
        client.run("CREATE (:Buoy {center: 'nowhere'})");
        server.stop();

        server.install();
        client = server.start(settings(false));
        Client.await("the page to recover", () -> page.text("in-view").startsWith("6 disks"));
        page.choose("layer", "pacific");
        Client.await("the failure", () -> page.text("message").contains("“pacific” has failed"));
        assertThat(page.text("message")).contains("nowhere", "spanner.rebuild");
    }
}
