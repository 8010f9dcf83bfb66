package org.diskspanner.testing;

import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** Tells where threads are, by class literals, so that renaming a class cannot break a test unnoticed. */
public final class Stacks {
    private Stacks() {}

    /** Whether the calling thread is inside a method of a class. */
    public static boolean isIn(Class<?> type) {
        return isIn(new Throwable().getStackTrace(), type);
    }

    /** Whether an error was made inside a method of a class. */
    public static boolean wasThrownIn(Throwable error, Class<?> type) {
        return isIn(error.getStackTrace(), type) || (error.getCause() != null && wasThrownIn(error.getCause(), type));
    }

    /** Whether any thread is inside a method of a class. */
    public static boolean anyThreadIsIn(Class<?> type) {
        return Thread.getAllStackTraces().values().stream().anyMatch(frames -> isIn(frames, type));
    }

    /** Whether any thread has parked itself inside a method of a class. */
    public static boolean anyThreadSleepsIn(Class<?> type) {
        return Thread.getAllStackTraces().values().stream()
                .anyMatch(frames -> isIn(frames, type) && isIn(frames, LockSupport.class));
    }

    private static boolean isIn(StackTraceElement[] frames, Class<?> type) {
        return Arrays.stream(frames).anyMatch(frame -> frame.getClassName().equals(type.getName()));
    }
}
