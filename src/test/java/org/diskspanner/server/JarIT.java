package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JarIT {
    private static final String SHADED = "org/diskspanner/shaded/";

    @Test
    void holdsNoClassOutsideItsOwnPackage() throws IOException {
        try (JarFile jar = new JarFile(Server.PLUGIN.toFile())) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
                    .allMatch(name -> name.startsWith("org/diskspanner/"))
                    .noneMatch(name -> name.contains("/demo/") || name.contains("/bench/"))
                    .contains(SHADED + "hppc/LongHashSet.class", SHADED + "gson/Gson.class");
        }
    }

    @Test
    void namesEachLibraryThatItHoldsWithItsLicence() throws IOException {
        try (JarFile jar = new JarFile(Server.PLUGIN.toFile())) {
            List<String> libraries = jar.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.startsWith(SHADED) && name.endsWith(".class"))
                    .map(name -> name.substring(SHADED.length(), name.indexOf('/', SHADED.length())))
                    .distinct()
                    .toList();
            assertThat(libraries).containsExactlyInAnyOrder("asm", "commons", "gson", "hppc");
            for (String library : libraries) {
                assertThat(text(jar, "META-INF/licenses/" + library + ".txt"))
                        .contains("org.diskspanner.shaded." + library);
            }
            assertThat(text(jar, "META-INF/LICENSE.txt")).contains("Apache License", "Version 2.0");
            assertThat(text(jar, "META-INF/NOTICE")).contains("Apache Commons Text", "Apache Commons Lang");
        }
    }

    private static String text(JarFile jar, String name) throws IOException {
        assertThat(jar.getEntry(name)).as(name).isNotNull();
        return new String(jar.getInputStream(jar.getEntry(name)).readAllBytes(), StandardCharsets.UTF_8);
    }

    /** A call that no longer links would otherwise show only on the day that it is made. */
    @ParameterizedTest
    @EnumSource(names = {"LTS", "OF_2025", "NEWEST"})
    void everyUseOfNeo4jLinks(Release release) throws IOException, InterruptedException {
        assertThat(release.linkageReport()).isEmpty();
    }
}
