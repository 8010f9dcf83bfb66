package org.diskspanner.testing;

import java.util.Arrays;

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

    /** Whether any thread is sleeping inside a method of a class. */
    public static boolean anyThreadSleepsIn(Class<?> type) {
        return Thread.getAllStackTraces().entrySet().stream()
                .anyMatch(stack ->
                        stack.getKey().getState() == Thread.State.TIMED_WAITING && isIn(stack.getValue(), type));
    }

    private static boolean isIn(StackTraceElement[] frames, Class<?> type) {
        return Arrays.stream(frames).anyMatch(frame -> frame.getClassName().equals(type.getName()));
    }
}
