package org.diskspanner.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.diskspanner.demo.Embedded;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.MapPage;
import org.neo4j.io.fs.FileUtils;
import org.openqa.selenium.By;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.net.PortProber;

/**
 * The map page in a headless Chromium without a GPU, on the same machine as the server. A view counts as shown when its
 * picture is in the page and no request is open.
 */
final class MapTimes {
    private static final int WARM_UPS = 4;
    private static final int RUNS = 6;
    private static final int DRAG_STEPS = 30;

    /** Enough to go from a million disks to a view that is no sample. */
    private static final int ZOOM_LEVELS = 5;

    /** Records the time between frames while the mouse button is down, and while the page loads the next view. */
    private static final String RECORD_FRAMES = """
            window.frameTimes = {dragging: [], loading: []};
            let last = performance.now();
            let dragging = false;
            onpointerdown = () => (dragging = true);
            onpointerup = () => (dragging = false);
            const record = () => {
              const now = performance.now();
              if (dragging || document.querySelector('main').ariaBusy === 'true') {
                frameTimes[dragging ? 'dragging' : 'loading'].push(now - last);
              }
              last = now;
              requestAnimationFrame(record);
            };
            record();""";

    private MapTimes() {}

    static void run() {
        Table table = new Table(
                "The map page, on even disks of degree 25 across the date line: median / worst time, and frames as"
                        + " median / 99th percentile",
                "Layer",
                "In view",
                "Opening the page",
                "The view after a drag",
                "Zooming in, with its animation",
                "Frames while dragging",
                "Frames while loading");
        try {
            Path profile = Files.createTempDirectory("chromium");
            try (MapPage page = new MapPage(profile, false)) {
                measure(table, page, 20_000, "commit");
                measure(table, page, Inputs.disks(1_000_000), "manual");
            } finally {
                FileUtils.deleteDirectory(profile);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void measure(Table table, MapPage page, int disks, String sync) {
        String http = "127.0.0.1:" + PortProber.findFreePort();
        Map<String, String> connectors = Map.of(
                "server.http.enabled",
                "true",
                "server.http.listen_address",
                http,
                "server.bolt.enabled",
                "true",
                "server.bolt.listen_address",
                "127.0.0.1:" + PortProber.findFreePort());
        try (Embedded server = new Embedded(connectors, Embedded.Part.PLUGIN)) {
            new Workload(disks, 25, false, false, true).generate().store(server, done -> {});
            server.run("CALL spanner.create({sync: $sync})", "sync", sync);

            Times opening = new Times();
            for (int run = -WARM_UPS; run < RUNS; run++) {
                if (run == 0) {
                    opening.reset();
                }
                opening.run(() -> page.open("server=http://" + http));
            }
            String inView = page.text("in-view");
            if (inView.isEmpty()) {
                throw new IllegalStateException(
                        "The page shows no disks: " + page.text("login") + page.text("message"));
            }

            Times nextView = new Times();
            page.script(RECORD_FRAMES);
            for (int run = 0; run < RUNS; run++) {
                drag(page, run % 2 == 0 ? 2 : -2);
                nextView.run(() -> {
                    new Actions(page.driver()).release().perform();
                    page.awaitIdle();
                });
            }
            Times zooming = new Times();
            for (int level = 0; level < ZOOM_LEVELS; level++) {
                String before = page.text("in-view");
                zooming.run(() -> {
                    page.driver()
                            .findElement(By.className("leaflet-control-zoom-in"))
                            .click();
                    Client.await(
                            "the next zoom level", () -> !page.text("in-view").equals(before));
                });
            }
            table.row(
                    Table.figure(disks) + " disks, `sync: '" + sync + "'`",
                    inView.replaceAll(" in view.*", ""),
                    medianAndWorst(opening),
                    medianAndWorst(nextView),
                    medianAndWorst(zooming),
                    frames(page, "dragging"),
                    frames(page, "loading"));
            page.driver().get("about:blank");
        }
    }

    /** Drags the map sideways and holds it still, so that it will not glide on when it is released. */
    private static void drag(MapPage page, int pixelsPerStep) {
        Actions mouse = page.mouseAt(0, 0).clickAndHold();
        for (int step = 0; step < DRAG_STEPS; step++) {
            mouse.moveByOffset(pixelsPerStep, 0);
        }
        mouse.pause(100).perform();
    }

    private static String medianAndWorst(Times times) {
        return Table.duration(times.quantile(0.5)) + " / " + Table.duration(times.quantile(1));
    }

    private static String frames(MapPage page, String phase) {
        Times times = new Times();
        ((List<?>) page.script("return frameTimes[arguments[0]]", phase))
                .forEach(millis -> times.add(((Number) millis).doubleValue() / 1e3));
        return Table.duration(times.quantile(0.5)) + " / " + times.p99();
    }
}
