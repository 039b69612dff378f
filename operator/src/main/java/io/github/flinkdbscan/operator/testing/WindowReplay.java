package io.github.flinkdbscan.operator.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.streaming.api.transformations.TimestampsAndWatermarksTransformation;
import org.apache.flink.util.function.SerializableFunction;

/**
 * Runs a job on recorded records, on a local Flink.
 *
 * <pre>{@code
 * WindowReplay.of(pings, Types.POJO(Ping.class), Ping::time)
 *         .assertMatches(Path.of("src/test/resources/crowds.txt"), Crowds::find);
 * }</pre>
 *
 * <p>Watermarks follow from the records and not from a clock, so the same records are late on every run.
 *
 * @param <T> your record type
 */
public final class WindowReplay<T> {
    private static final String UPDATE_PROPERTY = "flinkdbscan.update";

    private final List<T> records;
    private final TypeInformation<T> type;
    private final SerializableFunction<T, Long> time;
    private long delayMillis = Long.MAX_VALUE;
    private int parallelism = 2;

    private WindowReplay(List<T> records, TypeInformation<T> type, SerializableFunction<T, Long> time) {
        this.records = List.copyOf(records);
        this.type = type;
        this.time = time;
    }

    /** Takes the records in the order of their arrival, and the time of each in epoch milliseconds. */
    public static <T> WindowReplay<T> of(List<T> records, TypeInformation<T> type, SerializableFunction<T, Long> time) {
        if (records.isEmpty()) {
            throw new IllegalArgumentException("there are no records to replay");
        }
        return new WindowReplay<>(records, type, time);
    }

    /**
     * Closes a window once a record this far past its end has arrived. By default no record is late. The job must then assign no
     * watermarks of its own, which would replace these.
     */
    public WindowReplay<T> maxDelay(Duration delay) {
        if (delay.isNegative()) {
            throw new IllegalArgumentException("the delay is " + delay + "; it must not be negative");
        }
        delayMillis = delay.toMillis();
        return this;
    }

    /** The job's parallelism; 2 by default. */
    public WindowReplay<T> parallelism(int subtasks) {
        parallelism = subtasks;
        return this;
    }

    /** Runs the job to its end and returns its output, in no particular order. */
    public <R> List<R> run(Function<DataStream<T>, DataStream<R>> job) throws Exception {
        Configuration loopback = new Configuration();
        for (String key :
                List.of("rest.bind-address", "rest.address", "jobmanager.bind-host", "taskmanager.bind-host")) {
            loopback.setString(key, "127.0.0.1");
        }
        StreamExecutionEnvironment env =
                StreamExecutionEnvironment.getExecutionEnvironment(loopback).setParallelism(parallelism);
        SerializableFunction<T, Long> timeOf = time;
        long delay = delayMillis;
        WatermarkStrategy<T> watermarks = WatermarkStrategy.<T>forGenerator(context -> new AfterEachRecord<>(delay))
                .withTimestampAssigner((record, unused) -> timeOf.apply(record));
        DataStream<T> input = env.fromData(records, type)
                .setParallelism(1)
                .assignTimestampsAndWatermarks(watermarks)
                .setParallelism(1);
        DataStream<R> results = job.apply(input);
        if (delayMillis != Long.MAX_VALUE
                && replacesWatermarks(results.getTransformation(), input.getTransformation())) {
            throw new IllegalStateException(
                    "the job assigns watermarks of its own, which would replace those of maxDelay(...); give the replay the part of the job after assignTimestampsAndWatermarks(...)");
        }
        List<R> output = new ArrayList<>();
        results.executeAndCollect("window replay").forEachRemaining(output::add);
        return output;
    }

    /** Whether any keyed stage after the input gets its watermarks from the job. */
    private static boolean replacesWatermarks(Transformation<?> results, Transformation<?> input) {
        return results.getTransitivePredecessors().stream()
                .filter(stage -> stage instanceof OneInputTransformation<?, ?> one && one.getStateKeySelector() != null)
                .flatMap(keyed -> keyed.getTransitivePredecessors().stream())
                .anyMatch(stage -> stage instanceof TimestampsAndWatermarksTransformation
                        && !stage.equals(input)
                        && stage.getTransitivePredecessors().contains(input));
    }

    /**
     * Runs the job and compares its output with a saved file, as {@link OutputDiff} does. The file has the sorted
     * {@code toString()} of each output, with the contents of arrays and of objects that have no such method. Running with
     * {@code -Dflinkdbscan.update=true} writes the file instead.
     *
     * @throws AssertionError with an account of the differences, or if the file does not exist
     */
    public <R> void assertMatches(Path saved, Function<DataStream<T>, DataStream<R>> job) throws Exception {
        List<String> actual = run(job).stream().map(StableText::of).sorted().toList();
        if (Boolean.getBoolean(UPDATE_PROPERTY)) {
            Files.createDirectories(
                    Objects.requireNonNull(saved.toAbsolutePath().getParent()));
            Files.write(saved, actual);
            return;
        }
        if (!Files.exists(saved)) {
            throw new AssertionError(
                    saved + " does not exist; run once with -D" + UPDATE_PROPERTY + "=true, and check what it holds");
        }
        OutputDiff diff = SavedLines.compare(saved.toString(), Files.readAllLines(saved), actual);
        if (!diff.isSame()) {
            throw new AssertionError(diff.toString());
        }
    }

    private static final class AfterEachRecord<T> implements WatermarkGenerator<T> {
        private final long delay;

        AfterEachRecord(long delay) {
            this.delay = delay;
        }

        @Override
        public void onEvent(T record, long timestamp, WatermarkOutput output) {
            if (delay != Long.MAX_VALUE) {
                output.emitWatermark(new Watermark(timestamp - delay - 1));
            }
        }

        @Override
        public void onPeriodicEmit(WatermarkOutput output) {}
    }
}
