package org.diskspanner.server;

import java.nio.file.Path;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.neo4j.io.fs.FileUtils;

/** Tests that share one real server with all of APOC, and find it empty. It ends with the JVM. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class OnApocServer {
    static Server server;
    static Client client;
    private static int loggedBefore;

    @RegisterExtension
    static final BeforeAllCallback START = context -> {
        if (server == null) {
            Path home = Path.of(
                            "target", "apoc-server-" + ProcessHandle.current().pid())
                    .toAbsolutePath();
            FileUtils.deleteDirectory(home);
            server = new Server(Release.LTS, home);
            Runtime.getRuntime().addShutdownHook(new Thread(server::close));
            client = server.start("dbms.security.procedures.unrestricted=apoc.*");
        } else {
            loggedBefore = server.console().length();
        }
    };

    /** What the server has written to neo4j.log for this class. */
    static String logged() {
        return server.console().substring(loggedBefore);
    }
}
