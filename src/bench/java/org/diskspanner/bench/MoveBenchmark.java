package org.diskspanner.bench;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One move in a layer's memory. {@link StructureTables} chooses the parameters. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(
        value = 1,
        jvmArgs = {"-Xms4g", "-Xmx4g"})
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class MoveBenchmark {
    @Param("100000 100 plane")
    public String workload;

    @Param("cone")
    public String construction;

    @Param("0.5")
    public double epsilon;

    private MovingLayer layer;

    @Setup
    public void build() {
        layer = new MovingLayer(Workload.of(workload), construction, epsilon);
        System.gc();
    }

    @Benchmark
    public int move() {
        return layer.move();
    }
}
