package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.MessageDecoder;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.jobs.cli.Usage;
import io.github.flinkdbscan.jobs.compat.LocalJob;
import io.github.flinkdbscan.jobs.flink.EmbeddedFlink;
import io.github.flinkdbscan.jobs.flink.Observer;
import io.github.flinkdbscan.jobs.flink.Pipeline;
import io.github.flinkdbscan.jobs.flink.Scratch;
import io.github.flinkdbscan.jobs.output.AssignmentRecords;
import io.github.flinkdbscan.jobs.record.RecordTypes;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.ClusterSpec;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.util.Collector;

/**
 * Runs the tiled job on one machine at some parallelism, and tells what each stage and subtask costs. It parses and writes JSON
 * as {@code stream} does, with no broker. The JVM engine clusters, since it works in the thread of its stage.
 */
final class StageCosts {
    private static final int WINDOWS = 4;
    private static final int RUN_OF_POINTS = 1000;
    private static final Pattern TASK = Pattern.compile("(.*) \\((\\d+)/\\d+\\)#\\d+");

    /** Flink would otherwise give each subtask a copy. */
    private static volatile List<byte[]> messages = List.of();

    private final ClusterSpec spec;
    private final ReadPlan plan;
    private final long records;

    private StageCosts(ClusterSpec spec) throws IOException, BadRecord {
        this.spec = spec;
        records = (long) WINDOWS * messages.size();
        plan = Objects.requireNonNull(Message.survey(List.of(messageOf(0)), Messages.usualJson(), Usage::note));
    }

    /** Each window has all of the points. */
    static StageCosts of(double[] degrees, ClusterSpec spec) throws IOException, BadRecord {
        JsonRecords json = new JsonRecords(true);
        messages = IntStream.range(0, degrees.length / 2)
                .mapToObj(point -> json.reading(Reading.plain(
                        CityTopic.startOf(0),
                        new double[] {
                            Math.rint(degrees[2 * point] * 1e6) / 1e6, Math.rint(degrees[2 * point + 1] * 1e6) / 1e6
                        },
                        "vehicle-" + point)))
                .toList();
        return new StageCosts(spec);
    }

    private static Message messageOf(int point) {
        return new Message(messages.get(point), null, 0, 0, point);
    }

    /** CPU nanoseconds by stage and subtask, and the bytes that each stage sent. */
    record Costs(Map<String, long[]> nanos, Map<String, Long> bytes, long records) {
        void print(int subtasks) {
            long[] bySubtask = new long[subtasks];
            nanos.values().forEach(stage -> Arrays.setAll(bySubtask, i -> bySubtask[i] + stage[i]));
            double all = Arrays.stream(bySubtask).sum();
            System.out.printf(
                    Locale.ROOT,
                    "%nParallelism %-10d %6s %22s %9s%n",
                    subtasks,
                    "CPU s",
                    "busiest: of mean, all",
                    "bytes out");
            nanos.forEach((stage, own) -> System.out.printf(
                    Locale.ROOT,
                    "  %-20s %6.2f %14.2fx %5.1f%% %9.1f%n",
                    stage,
                    Arrays.stream(own).sum() / 1e9,
                    overMean(own),
                    100 * Arrays.stream(own).max().orElseThrow() / all,
                    (double) bytes.getOrDefault(stage, 0L) / records));
            System.out.printf(Locale.ROOT, "  %-20s %6.2f %14.2fx%n", "all stages", all / 1e9, overMean(bySubtask));
        }

        private static double overMean(long[] values) {
            return Arrays.stream(values).max().orElseThrow()
                    / Arrays.stream(values).average().orElseThrow();
        }
    }

    Costs measure(int subtasks) throws Exception {
        try (Scratch scratch = new Scratch();
                ThreadTimes times = new ThreadTimes()) {
            // At 64 there are 4,096 channels for each shuffle, and all their buffers are in this process.
            EmbeddedFlink flink =
                    new EmbeddedFlink(subtasks, scratch.path(), Map.of("taskmanager.memory.segment-size", "16kb"));
            addJob(flink.environment());
            Map<String, Long> bytes = new HashMap<>();
            flink.run("bench tiles", new Observer() {
                @Override
                public void status(LocalJob.Status status) {
                    status.bytesSent().forEach((task, sent) -> bytes.put(stageOf(task), sent));
                }
            });
            Map<String, long[]> nanos = new LinkedHashMap<>();
            Stream.of("read and pack", "admit", "tile-cluster", "tile-merge", "tile-relabel")
                    .forEach(stage -> nanos.put(stage, new long[subtasks]));
            times.nanos(UnaryOperator.identity()).forEach((thread, spent) -> {
                Matcher task = TASK.matcher(thread);
                long[] stage = task.matches() ? nanos.get(stageOf(task.group(1))) : null;
                if (stage != null) {
                    stage[Integer.parseInt(task.group(2)) - 1] += spent;
                }
            });
            return new Costs(nanos, bytes, records);
        }
    }

    private static String stageOf(String task) {
        return task.startsWith("Source") ? "read and pack" : task.replaceAll("^dbscan-| -> .*", "");
    }

    private void addJob(StreamExecutionEnvironment env) {
        DataStream<ReadResult> readings = env.fromSequence(0, records - 1)
                .flatMap(new Parse(plan), RecordTypes.READ_RESULT)
                .assignTimestampsAndWatermarks(WatermarkStrategy.<ReadResult>noWatermarks()
                        .withTimestampAssigner((result, unused) -> CityTopic.startOf(
                                        (int) (Objects.requireNonNull(result.reading())
                                                        .origin()
                                                        .offset()
                                                / RUN_OF_POINTS
                                                % WINDOWS))
                                .toEpochMilli()));
        Pipeline.of(readings, spec, false)
                .clustered()
                .assignments()
                .map(new Write())
                .sinkTo(new DiscardingSink<>());
    }

    /** The offset of a record is its number, from which its window follows. */
    private static final class Parse extends RichFlatMapFunction<Long, ReadResult> {
        private static final long serialVersionUID = 1L;
        private final ReadPlan plan;
        private transient MessageDecoder decoder;

        Parse(ReadPlan plan) {
            this.plan = plan;
        }

        @Override
        public void open(OpenContext context) {
            decoder = new MessageDecoder(plan);
        }

        @Override
        public void flatMap(Long number, Collector<ReadResult> out) {
            long point = number / (RUN_OF_POINTS * WINDOWS) * RUN_OF_POINTS + number % RUN_OF_POINTS;
            decoder.decode(messageOf((int) (point % messages.size())), result -> out.collect(result.atOffset(number)));
        }
    }

    private static final class Write extends RichMapFunction<Assignment<Reading>, Integer> {
        private static final long serialVersionUID = 1L;
        private transient JsonRecords json;

        @Override
        public void open(OpenContext context) {
            json = new JsonRecords(true);
        }

        @Override
        public Integer map(Assignment<Reading> assignment) {
            return AssignmentRecords.USUAL.json(json, assignment).length;
        }
    }
}
