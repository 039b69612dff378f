package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.PartitionReads;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.compat.FlinkInternals;
import io.github.flinkdbscan.kafka.time.IdlenessDetector;
import io.github.flinkdbscan.kafka.time.ReaderPositions;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.kafka.time.TopicProbeResult;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the brokers twice a second, on a thread of its own, where a reader's partitions end, for its {@link IdlenessDetector}. */
final class TopicProbe implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TopicProbe.class);
    private static final long PERIOD_MILLIS = 500;
    private static final long JOIN_MILLIS = 5000;

    private record Stretch(long from, long to) {}

    private final KafkaAccess access;
    private final InputTopic input;
    private final IdlenessDetector detector;
    private final Thread thread = new Thread(this::run, "topic probe");

    /** By partition, so that a quiet topic is not read again at every look. */
    private final Map<Integer, Stretch> knownEmpty = new HashMap<>();

    private volatile ReaderPositions positions = ReaderPositions.NONE;
    private volatile TopicProbeResult latest = TopicProbeResult.NOTHING;
    private volatile @Nullable RuntimeException refusal;
    private volatile boolean closed;

    TopicProbe(KafkaAccess access, InputTopic input, TimeRules rules) {
        this.access = access;
        this.input = input;
        detector = new IdlenessDetector(rules);
    }

    /** Milliseconds of the steady clock that the whole source goes by. */
    static long now() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }

    void start() {
        thread.setDaemon(true);
        thread.start();
    }

    /** Throws if the topic has been replaced. */
    TopicProbeResult latest() {
        RuntimeException refused = refusal;
        if (refused != null) {
            throw refused;
        }
        return latest;
    }

    void tell(ReaderPositions current) {
        positions = current;
    }

    private void run() {
        while (!closed) {
            try (Topics topics = new Topics(access);
                    KafkaConsumer<byte[], byte[]> consumer = access.openInputViewer()) {
                do {
                    latest = look(topics, consumer, positions);
                } while (pause());
            } catch (IOException | InterruptedException | RuntimeException e) {
                if (e instanceof RuntimeException failure && FlinkInternals.isUnrecoverable(failure)) {
                    refusal = failure;
                    return;
                }
                latest = detector.onOutage();
                if (pause()) {
                    LOG.warn(
                            "Can't tell whether '{}' is quiet, so its windows stay open: {}",
                            input.name(),
                            access.withoutSecrets(String.valueOf(e.getMessage())));
                }
            }
        }
    }

    private TopicProbeResult look(Topics topics, KafkaConsumer<byte[], byte[]> consumer, ReaderPositions reader)
            throws IOException, InterruptedException {
        long wallClock = System.currentTimeMillis();
        long askedAt = now();
        Topics.Description topic = topics.describe(input.name());
        input.requireStill(topic.identity());
        Map<Integer, Long> written = ends(topics, reader, IsolationLevel.READ_UNCOMMITTED);
        Map<Integer, Long> readable = ends(topics, reader, IsolationLevel.READ_COMMITTED);
        return detector.onAnswer(
                reader,
                new IdlenessDetector.Ends(topic.partitions().size(), written, readable, askedAt, wallClock),
                (partition, from, to) -> holdsNoRecord(consumer, partition, new Stretch(from, to)),
                now());
    }

    private Map<Integer, Long> ends(Topics topics, ReaderPositions reader, IsolationLevel isolation)
            throws IOException, InterruptedException {
        List<TopicPartition> own = reader.partitions().keySet().stream()
                .map(number -> new TopicPartition(input.name(), number))
                .toList();
        return topics.ends(own, isolation).entrySet().stream()
                .collect(Collectors.toMap(end -> end.getKey().partition(), Map.Entry::getValue));
    }

    private boolean holdsNoRecord(KafkaConsumer<byte[], byte[]> consumer, int number, Stretch stretch) {
        TopicPartition partition = new TopicPartition(input.name(), number);
        if (!stretch.equals(knownEmpty.get(number))
                && PartitionReads.isEmpty(consumer, partition, stretch.from(), stretch.to())
                // Deleted records look the same from here, and the reader has yet to hear of them.
                && consumer.beginningOffsets(List.of(partition), PartitionReads.TIMEOUT)
                                .getOrDefault(partition, 0L)
                        <= stretch.from()) {
            knownEmpty.put(number, stretch);
        }
        return stretch.equals(knownEmpty.get(number));
    }

    /** Waits for the next look, and returns whether there is one. */
    private boolean pause() {
        try {
            Thread.sleep(closed ? 0 : PERIOD_MILLIS);
        } catch (InterruptedException e) {
            closed = true;
        }
        return !closed;
    }

    /** Waits a little, so that the thread does not outlive the job's class loader. */
    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        try {
            thread.join(JOIN_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
