package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.jobs.broker.EmbeddedBroker;
import io.github.flinkdbscan.jobs.cli.EngineFlags;
import io.github.flinkdbscan.jobs.cli.Usage;
import io.github.flinkdbscan.jobs.flink.EmbeddedFlink;
import io.github.flinkdbscan.jobs.flink.Observer;
import io.github.flinkdbscan.jobs.flink.Scratch;
import io.github.flinkdbscan.jobs.stream.StreamJob;
import io.github.flinkdbscan.jobs.stream.TopicStyle;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.sink.recovery.LostOutputPolicy;
import io.github.flinkdbscan.kafka.source.InputTopic;
import io.github.flinkdbscan.kafka.source.JobRun;
import io.github.flinkdbscan.kafka.source.Stop;
import io.github.flinkdbscan.kafka.source.TopicSample;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Tracking;
import io.github.flinkdbscan.operator.Windows;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code bench stream}. */
@Command(
        name = "stream",
        description =
                "Times Kafka to Kafka with windows of 100,000 GPS points, beside a job that only parses and rewrites them.")
final class StreamBenchmark implements Callable<Integer> {
    static final Duration WINDOW = Duration.ofSeconds(10);

    private static final int LATENCY_WINDOWS = 6;

    private enum Contender {
        REWRITE("parse and rewrite", CityTopic.Encoding.JSON),
        HEAP("clustering, heap", CityTopic.Encoding.JSON),
        ROCKSDB("clustering, RocksDB", CityTopic.Encoding.JSON),
        TILES("with tiles", CityTopic.Encoding.JSON),
        TRACKS("tracks and alerts", CityTopic.Encoding.JSON),
        SLIDING("ten slides, newest", CityTopic.Encoding.JSON),
        POLYGONS("10,000 polygons excluded", CityTopic.Encoding.JSON),
        WHERE("with one comparison", CityTopic.Encoding.JSON),
        AVRO("heap, from Avro", CityTopic.Encoding.AVRO),
        PROTOBUF("heap, from Protobuf", CityTopic.Encoding.PROTOBUF);

        final String title;
        final CityTopic.Encoding encoding;

        Contender(String title, CityTopic.Encoding encoding) {
            this.title = title;
            this.encoding = encoding;
        }
    }

    @Spec
    private CommandSpec spec;

    @Option(names = "--windows", paramLabel = "N", description = "Windows in each run. Default: 30.")
    private int windows = 30;

    @Option(names = "--rounds", paramLabel = "N", description = "Runs of each job, after one to warm up. Default: 3.")
    private int rounds = 3;

    @Option(names = "--partitions", paramLabel = "N", description = "Of the input. Default: 12.")
    private int partitions = 12;

    @Option(names = "--parallelism", paramLabel = "N", description = "Of every job. Default: 1.")
    private int parallelism = 1;

    @Option(
            names = "--jobs",
            split = ",",
            paramLabel = "JOB",
            description =
                    "Beside rewrite and heap: rocksdb, tiles, tracks, sliding, polygons, where, avro, protobuf. Default: all.")
    private List<Contender> jobs = List.of(Contender.values());

    @Mixin
    private EngineFlags engineFlags;

    /** For each record, in each run. */
    private final Map<Contender, List<Double>> cpuMicros = new EnumMap<>(Contender.class);

    @Override
    public Integer call() throws Exception {
        if (windows < 5 || rounds < 1 || partitions < 1 || parallelism < 1) {
            throw new ParameterException(
                    spec.commandLine(), "--windows takes at least 5, and the other counts at least 1");
        }
        Map<Contender, List<Double>> rates = new EnumMap<>(Contender.class);
        Stream.concat(Stream.of(Contender.REWRITE, Contender.HEAP), jobs.stream())
                .forEach(contender -> rates.put(contender, new ArrayList<>()));
        try (Scratch scratch = new Scratch();
                EmbeddedBroker broker = new EmbeddedBroker(
                        0, scratch.path().resolve("kafka"), Map.of("log.message.timestamp.type", "LogAppendTime"));
                Topics topics = new Topics(broker.access())) {
            topics.create("rejects");
            topics.create("summaries");
            topics.create("alerts");
            for (CityTopic.Encoding encoding : rates.keySet().stream()
                    .map(contender -> contender.encoding)
                    .distinct()
                    .toList()) {
                try (CityTopic city = input(broker.access(), topics, encoding.name(), encoding)) {
                    for (int window = 0; window < windows; window++) {
                        city.send(window, 0, CityTopic.WINDOW_POINTS);
                    }
                }
            }
            for (int round = 0; round <= rounds; round++) {
                for (Map.Entry<Contender, List<Double>> contender : rates.entrySet()) {
                    double rate = throughput(broker.access(), topics, contender.getKey(), scratch.path());
                    Usage.note(String.format(
                            Locale.ROOT,
                            "%s, %s: %.0f records/s",
                            round == 0 ? "warm-up" : "round " + round,
                            contender.getKey().title,
                            rate));
                    contender.getValue().addAll(round == 0 ? List.of() : List.of(rate));
                }
            }
            latency(broker.access(), topics, scratch.path());
        }
        List<Double> yardstick = Objects.requireNonNull(rates.get(Contender.REWRITE));
        rates.forEach((contender, own) -> System.out.printf(
                Locale.ROOT,
                "%-23s %8.0f records/s, ratio %.2f; %.2f of the heap job; %.1f CPU microseconds a record%n",
                contender.title,
                median(own),
                medianRatio(own, yardstick),
                medianRatio(own, Objects.requireNonNull(rates.get(Contender.HEAP))),
                median(Objects.requireNonNull(cpuMicros.get(contender)).subList(1, rounds + 1))));
        System.out.printf(
                Locale.ROOT, "ratio=%.2f%n", medianRatio(Objects.requireNonNull(rates.get(Contender.HEAP)), yardstick));
        return 0;
    }

    private CityTopic input(KafkaAccess access, Topics topics, String name, CityTopic.Encoding encoding)
            throws Exception {
        topics.admin()
                .createTopics(List.of(new NewTopic(name, partitions, (short) 1)))
                .all()
                .get();
        // A first batch that reaches a partition before its leader is ready puts the producer out of sequence.
        topics.ends(
                IntStream.range(0, partitions)
                        .mapToObj(partition -> new TopicPartition(name, partition))
                        .toList(),
                IsolationLevel.READ_UNCOMMITTED);
        return new CityTopic(access, name, partitions, encoding);
    }

    /** From the first record that the job reads to the last that it writes. */
    private double throughput(KafkaAccess access, Topics topics, Contender contender, Path scratch) throws Exception {
        String output = "output-" + UUID.randomUUID();
        topics.create(output);
        StreamJob job =
                job(access, InputTopic.whole(topics, contender.encoding.name()), output, contender, Long.MAX_VALUE);
        EmbeddedFlink flink = job.embeddedFlink(scratch, settings(contender, scratch));
        if (contender == Contender.REWRITE) {
            RewriteJob.addTo(flink.environment(), access, job.input().name(), output, job.plan());
        } else {
            job.addTo(flink.environment());
        }
        StartingGun.load();
        long excluded = flink.run("bench stream", Observer.NONE).excluded();
        // Only what is written counts, so that leaving points out earns nothing.
        long records = (long) windows * CityTopic.WINDOW_POINTS - excluded;
        cpuMicros
                .computeIfAbsent(contender, unused -> new ArrayList<>())
                .add(StartingGun.cpuSince().toNanos() / 1e3 / records);
        TopicPartition partition = new TopicPartition(output, 0);

        try (KafkaConsumer<byte[], byte[]> consumer = access.openViewer()) {
            if (topics.end(partition) < records) {
                throw new IOException(contender + " wrote fewer than its " + records + " records");
            }
            long millis = timestampAt(consumer, partition, records - 1) - StartingGun.firedAt();
            topics.admin().deleteTopics(List.of(output)).all().get();
            return records * 1000.0 / millis;
        }
    }

    /** On a job that has nothing else to do: from sending the records that close a window, to reading its output. */
    private void latency(KafkaAccess access, Topics topics, Path scratch) throws Exception {
        topics.create("live-output");
        List<long[]> delays = new ArrayList<>();
        try (CityTopic city = input(access, topics, "live", CityTopic.Encoding.JSON);
                KafkaConsumer<byte[], byte[]> consumer = access.openViewer()) {
            city.send(0, 0, partitions);
            StreamJob job = job(
                    access,
                    InputTopic.whole(topics, "live"),
                    "live-output",
                    Contender.HEAP,
                    CityTopic.startOf(LATENCY_WINDOWS).toEpochMilli());
            EmbeddedFlink flink = job.embeddedFlink(scratch, settings(Contender.HEAP, scratch));
            job.addTo(flink.environment());
            FutureTask<?> running = new FutureTask<>(() -> flink.run("bench stream", Observer.NONE));
            new Thread(running, "flink").start();
            consumer.assign(List.of(new TopicPartition("live-output", 0)));
            for (int window = 0; window < LATENCY_WINDOWS; window++) {
                city.send(window, partitions, CityTopic.WINDOW_POINTS);
                Thread.sleep(window == 0 ? 4000 : 1000 + 300L * window);
                long closed = System.currentTimeMillis();
                city.send(window + 1, 0, partitions);
                delays.add(delaysOfNextWindow(consumer, closed));
            }
            running.get();
        }
        IntFunction<Double> median = column ->
                median(delays.stream().map(row -> (double) row[column]).toList());
        System.out.printf(
                Locale.ROOT,
                "from a window's close: first assignment written after %.0f ms, last after %.0f ms, all read as committed after %.0f ms%n",
                median.apply(0),
                median.apply(1),
                median.apply(2));
    }

    private static long[] delaysOfNextWindow(KafkaConsumer<byte[], byte[]> consumer, long closed) throws IOException {
        LongSummaryStatistics written = new LongSummaryStatistics();
        while (written.getCount() < CityTopic.WINDOW_POINTS) {
            consumer.poll(Duration.ofMillis(100)).forEach(record -> written.accept(record.timestamp()));
            if (System.currentTimeMillis() - closed > 120_000) {
                throw new IOException("a window's output did not come within two minutes");
            }
        }
        return new long[] {written.getMin() - closed, written.getMax() - closed, System.currentTimeMillis() - closed};
    }

    static LostOutputPolicy lossPolicy(String name) {
        return new LostOutputPolicy(Windows.of(WINDOW), "flink-dbscan stream", name, false);
    }

    private StreamJob job(KafkaAccess access, InputTopic input, String output, Contender contender, long until)
            throws IOException, BadRecord {
        ReadPlan usual = Messages.usualJson();
        ReadPlan open = new ReadPlan(
                new StartingGun(contender.encoding.format()),
                // Every record meets it, so that leaving points out earns nothing.
                usual.fields()
                        .withExpressions(List.of(), contender == Contender.WHERE ? List.of("lat < 89.5") : List.of()),
                null,
                usual.times(),
                usual.decimal(),
                usual.checks(),
                false);
        boolean tracks = contender == Contender.TRACKS;
        ClusterSpec clustering = ClusterSpec.builder(Space.gps())
                .set(ClusterOption.WINDOW, Windows.of(WINDOW))
                .set(ClusterOption.SLIDE, contender == Contender.SLIDING ? WINDOW.dividedBy(10) : null)
                .set(ClusterOption.EMIT_NEWEST, true)
                .set(ClusterOption.EPS, 50.0)
                .set(ClusterOption.MIN_POINTS, 10)
                .set(ClusterOption.IDS, true)
                .set(ClusterOption.TRACK, tracks ? Tracking.IDS : null)
                .set(ClusterOption.ALERT_AFTER, tracks ? WINDOW.multipliedBy(3) : null)
                .set(ClusterOption.AUTO_TILE_SIZE, contender == Contender.TILES)
                .set(ClusterOption.EXCLUDE, contender == Contender.POLYGONS ? CityTopic.depots() : null)
                .set(ClusterOption.ENGINE, engineFlags.options())
                .build();
        return new StreamJob(
                access,
                input,
                new StreamJob.TopicNames(
                        output,
                        "rejects",
                        tracks ? "summaries" : null,
                        tracks ? "alerts" : null,
                        null,
                        true,
                        TopicStyle.USUAL),
                until == Long.MAX_VALUE ? Stop.AT_END : Stop.AT_TIME,
                TopicSample.survey(access, input, open, Usage::note, (messages, plan) -> {}),
                new TimeRules(
                        clustering.windows(), 0, 60_000, 0, Long.MIN_VALUE, until, StreamJob.emptyWindows(clustering)),
                clustering,
                DeliveryGuarantee.EXACTLY_ONCE,
                lossPolicy(output),
                JobRun.of(output, false));
    }

    private Map<String, String> settings(Contender contender, Path scratch) {
        return Map.of(
                "parallelism.default",
                String.valueOf(parallelism),
                "state.backend.type",
                contender == Contender.ROCKSDB ? "rocksdb" : "hashmap",
                "restart-strategy.type",
                "none",
                "execution.checkpointing.dir",
                "file://" + scratch.resolve("checkpoints"));
    }

    private static long timestampAt(KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long offset)
            throws IOException {
        consumer.assign(List.of(partition));
        consumer.seek(partition, offset);
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(30))) {
            return record.timestamp();
        }
        throw new IOException("there is no committed record from offset " + offset);
    }

    /** Round by round, since a machine's speed drifts less within a round than between them. */
    private static double medianRatio(List<Double> rates, List<Double> others) {
        return median(IntStream.range(0, rates.size())
                .mapToObj(round -> rates.get(round) / others.get(round))
                .toList());
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
