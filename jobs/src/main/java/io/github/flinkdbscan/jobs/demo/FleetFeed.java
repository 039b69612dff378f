package io.github.flinkdbscan.jobs.demo;

import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.Topics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Sends a fleet's pings to a topic. */
public final class FleetFeed implements AutoCloseable {
    private final Fleet fleet;
    private final String topic;
    private final KafkaProducer<byte[], byte[]> producer;

    public FleetFeed(KafkaAccess access, String topic) throws IOException, InterruptedException {
        try (Topics topics = new Topics(access)) {
            topics.create(topic);
        }
        this.topic = topic;
        fleet = new Fleet();
        producer = new KafkaProducer<>(access.producer(), new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Sends one ping of every vehicle, and waits until the broker has them all. */
    public void send(Instant time) throws InterruptedException, ExecutionException {
        List<Future<?>> sent = new ArrayList<>();
        fleet.ping(
                time,
                (id, record) -> sent.add(
                        producer.send(new ProducerRecord<>(topic, id.getBytes(StandardCharsets.UTF_8), record))));
        for (Future<?> each : sent) {
            each.get();
        }
    }

    /** For ever, after the pings of the time just past. */
    public void sendInRealTime(Duration past) throws InterruptedException, ExecutionException {
        long interval = Fleet.PING_INTERVAL.toMillis();
        for (long time = (System.currentTimeMillis() - past.toMillis()) / interval * interval; ; time += interval) {
            Thread.sleep(Math.max(0, time - System.currentTimeMillis() + 1));
            send(Instant.ofEpochMilli(time));
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(5));
    }
}
