package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * What keeps a server from starting. {@link ServerLifecycleIT} starts it with the plugin's settings, and {@code
 * SpannerSettingsTest} checks their ranges.
 */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SettingsIT {
    @Test
    void aBadValueIsRefusedByName(@TempDir Path home) throws Exception {
        try (Server server = new Server(Release.NEWEST, home)) {
            assertThat(server.refusalToStart("server.spanner.heap_fraction=60"))
                    .contains("'server.spanner.heap_fraction'", "maximum allowed value is 0.95");
        }
    }

    @Test
    void aSettingWithoutTheJarIsRefusedByName(@TempDir Path home) throws Exception {
        try (Server server = new Server(Release.LTS, home)) {
            server.uninstall();
            assertThat(server.refusalToStart("server.spanner.threads=2"))
                    .contains("Unrecognized setting", "server.spanner.threads");
        }
    }
}
