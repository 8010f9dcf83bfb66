package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JarIT {
    @Test
    void holdsNoClassOutsideItsOwnPackage() throws IOException {
        try (JarFile jar = new JarFile(Server.PLUGIN.toFile())) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
                    .allMatch(name -> name.startsWith("org/diskspanner/"))
                    .noneMatch(name -> name.contains("/demo/") || name.contains("/bench/"))
                    .contains("org/diskspanner/shaded/hppc/LongHashSet.class");
        }
    }

    /** A call that no longer links would otherwise show only on the day that it is made. */
    @ParameterizedTest
    @EnumSource(names = {"LTS", "OF_2025", "NEWEST"})
    void everyUseOfNeo4jLinks(Release release) throws IOException, InterruptedException {
        Path java = release.java();
        String classPath = release.jars().stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
        Process check = new ProcessBuilder(
                        java.toString(),
                        "-cp",
                        String.join(File.pathSeparator, Server.PLUGIN.toString(), classPath, "target/test-classes"),
                        LinkageReport.class.getName())
                .redirectErrorStream(true)
                .start();
        String output = new String(check.getInputStream().readAllBytes());
        assertThat(check.waitFor()).as(output).isZero();
        assertThat(output.strip()).matches("\\d{3,} uses");
    }
}
