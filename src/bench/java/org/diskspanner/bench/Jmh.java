package org.diskspanner.bench;

import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one JMH benchmark for a cell of a table. It needs the classes that the Maven profile {@code bench} generates. */
final class Jmh {
    private Jmh() {}

    /** The score of one method, in its class's unit. */
    static double score(Class<?> type, String method) {
        OptionsBuilder options = new OptionsBuilder();
        options.include(type.getName() + "." + method + "$")
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true);
        try {
            return new Runner(options.build()).runSingle().getPrimaryResult().getScore();
        } catch (RunnerException e) {
            throw new IllegalStateException(e);
        }
    }
}
