package io.github.flinkdbscan.e2e;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;

/** Sends a window every two seconds or so, dealt over the partitions, for as long as a soak's round lasts. */
final class SoakFeed implements AutoCloseable {
    private static final int WINDOW_POINTS = 480;
    private static final int BATCH = 48;
    private static final long PERIOD_MILLIS = 200;

    private final String topic;
    private final KafkaProducer<byte[], byte[]> producer;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final List<String> sent = new ArrayList<>();
    private final Future<?> sending;
    private int partitions;
    private boolean held;

    SoakFeed(Broker broker, String topic, int partitions) {
        this.topic = topic;
        this.partitions = partitions;
        producer = broker.producer(Map.of());
        sending = timer.scheduleWithFixedDelay(this::sendUnlessHeld, 0, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    private synchronized void sendUnlessHeld() {
        try {
            if (!held) {
                sendBatch();
            }
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns how many records have been sent in all. */
    synchronized int sendBatch() throws Exception {
        int first = sent.size() % WINDOW_POINTS;
        List<String> window = Pings.window(sent.size() / WINDOW_POINTS, WINDOW_POINTS);
        List<String> batch = IntStream.range(first, first + BATCH)
                .mapToObj(i -> window.get(i).replace("{", "{\"fleet\":\"f" + i % 3 + "\","))
                .toList();
        Broker.sendAll(
                producer,
                IntStream.range(0, BATCH)
                        .mapToObj(i -> Broker.record(topic, i % partitions, batch.get(i)))
                        .toList());
        sent.addAll(batch);
        return sent.size();
    }

    synchronized void hold(boolean hold) {
        held = hold;
    }

    synchronized int addPartition(Broker broker) throws Exception {
        broker.growTo(topic, ++partitions);
        // The producer would not look again for minutes, unless it is asked for a partition that it does not know.
        return sendBatch();
    }

    synchronized int count() throws Exception {
        if (sending.isDone()) {
            sending.get();
        }
        return sent.size();
    }

    /** Stops, closes every window that it has sent to and those that end its tracks, and returns what it sent. */
    synchronized List<String> finish() throws Exception {
        held = true;
        String closer = Pings.at("closer", 60L * (count() / WINDOW_POINTS + 5)).replace("{", "{\"fleet\":\"f0\",");
        Broker.sendAll(
                producer,
                IntStream.range(0, partitions)
                        .mapToObj(partition -> Broker.record(topic, partition, closer))
                        .toList());
        return List.copyOf(sent);
    }

    @Override
    public void close() {
        timer.shutdownNow();
        producer.close(Duration.ZERO);
    }
}
