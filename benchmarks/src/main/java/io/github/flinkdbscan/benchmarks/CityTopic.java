package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.jobs.kafka.KafkaAccess;
import io.github.flinkdbscan.jobs.output.JsonRecords;
import io.github.flinkdbscan.jobs.record.Origin;
import io.github.flinkdbscan.jobs.record.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Writes windows of GPS records to a topic. */
final class CityTopic implements AutoCloseable {
    static final int WINDOW_POINTS = 100_000;

    private static final Instant START = Instant.parse("2025-03-03T08:00:00Z");

    private final double[] degrees = Suite.inDegrees(Suite.city(WINDOW_POINTS));
    private final JsonRecords json = new JsonRecords(true);
    private final KafkaProducer<byte[], byte[]> producer;
    private final String topic;

    CityTopic(KafkaAccess access, String topic) {
        this.topic = topic;
        producer = new KafkaProducer<>(access.producer(), new ByteArraySerializer(), new ByteArraySerializer());
    }

    static Instant startOf(int window) {
        return START.plus(StreamBenchmark.WINDOW.multipliedBy(window));
    }

    /** Returns once the broker has them. */
    void send(int window, int fromPoint, int toPoint) throws InterruptedException, ExecutionException {
        List<Future<?>> sent = new ArrayList<>();
        for (int point = fromPoint; point < toPoint; point++) {
            Instant time = startOf(window).plusMillis(point * StreamBenchmark.WINDOW.toMillis() / WINDOW_POINTS);
            double[] position = {
                Math.round(degrees[2 * point] * 1e6) / 1e6, Math.round(degrees[2 * point + 1] * 1e6) / 1e6
            };
            sent.add(producer.send(new ProducerRecord<>(
                    topic,
                    json.reading(new Reading(
                            time, position, 0, null, "vehicle-" + point, null, new Origin(0, 0, 0), null)))));
        }
        producer.flush();
        for (Future<?> each : sent) {
            each.get();
        }
    }

    @Override
    public void close() {
        producer.close();
    }
}
