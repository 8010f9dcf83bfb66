import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes one HTML file of the map page's sources and Leaflet. Maven runs this file with Leaflet's WebJar on the class
 * path.
 *
 * <p>A page that is opened from disk may not import files beside it. So each module goes unchanged into the page's
 * import map, as a {@code data:} URL.
 */
public final class PageBuilder {
    private static final Pattern PLACEHOLDER = Pattern.compile("<!-- build: (\\w+) -->");
    private static final String START = "import '#map/main.js';";

    private PageBuilder() {}

    /** Takes the folder of the sources, Leaflet's version, and the file to write. */
    public static void main(String[] args) throws IOException, NoSuchAlgorithmException {
        Path sources = Path.of(args[0]);
        String leaflet = "META-INF/resources/webjars/leaflet/" + args[1] + "/";
        Path page = Path.of(args[2]);

        String importMap = importMap(sources.resolve("js"), resource(leaflet + "dist/leaflet-src.esm.js"));
        Map<String, String> parts = Map.of(
                "policy",
                "<meta http-equiv=\"Content-Security-Policy\" content=\"" + policy(importMap) + "\">",
                "styles",
                element("style", resource(leaflet + "dist/leaflet.css") + read(sources.resolve("map.css"))),
                "licence",
                element("pre", resource(leaflet + "LICENSE")),
                "scripts",
                element("script type=\"importmap\"", importMap) + element("script type=\"module\"", START));
        Files.createDirectories(page.toAbsolutePath().getParent());
        Files.writeString(
                page,
                PLACEHOLDER
                        .matcher(read(sources.resolve("map.html")))
                        .replaceAll(found -> Matcher.quoteReplacement(
                                Objects.requireNonNull(parts.get(found.group(1)), found.group()))));
    }

    private static String importMap(Path folder, String leaflet) throws IOException {
        Map<String, String> modules = new TreeMap<>(Map.of("leaflet", leaflet));
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".js")).toList()) {
                modules.put("#map/" + file.getFileName(), read(file));
            }
        }
        return modules.entrySet().stream()
                .map(module -> "\"" + module.getKey() + "\": \"" + dataUrl(module.getKey(), module.getValue()) + "\"")
                .collect(Collectors.joining(",\n", "{\"imports\": {\n", "\n}}"));
    }

    /** The comment at the end names the module in stack traces and in the browser's debugger. */
    private static String dataUrl(String name, String source) {
        String named = source + "\n//# sourceURL=" + name.replace("#", "");
        return "data:text/javascript;base64," + Base64.getEncoder().encodeToString(named.getBytes(UTF_8));
    }

    /** Lets the browser run no inline script but the page's own, load no script from a host, and send no form. */
    private static String policy(String importMap) throws NoSuchAlgorithmException {
        return "default-src 'none'; script-src data: " + hash(importMap) + " " + hash(START)
                + "; style-src 'unsafe-inline'; connect-src http: https:; img-src data: http: https:"
                + "; form-action 'none'; base-uri 'none'";
    }

    private static String hash(String script) throws NoSuchAlgorithmException {
        byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8));
        return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    }

    private static String element(String opening, String content) {
        return "<" + opening + ">" + content + "</" + opening.split(" ", -1)[0] + ">";
    }

    private static String read(Path file) throws IOException {
        return withUnixLineEnds(Files.readString(file));
    }

    private static String resource(String name) throws IOException {
        try (InputStream bytes = ClassLoader.getSystemResourceAsStream(name)) {
            if (bytes == null) {
                throw new FileNotFoundException(name + " is not on the class path.");
            }
            return withUnixLineEnds(new String(bytes.readAllBytes(), UTF_8));
        }
    }

    /** Makes the page the same from a checkout on Windows. */
    private static String withUnixLineEnds(String text) {
        return text.replace("\r\n", "\n");
    }
}
