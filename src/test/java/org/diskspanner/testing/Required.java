package org.diskspanner.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

/** What a test does when a program that it needs, such as another JDK, is not installed. */
public final class Required {
    private Required() {}

    /** Fails the test if the environment variable {@code CI} is set, and otherwise skips it. It never returns. */
    public static <T> T missing(String program) {
        String message = "This test needs " + program + ".";
        return System.getenv("CI") == null ? abort(message) : fail(message + " With CI set, it is not skipped.");
    }
}
