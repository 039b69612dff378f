package io.github.flinkdbscan.benchmarks;

import com.google.protobuf.CodedOutputStream;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.operator.Area;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Writes windows of GPS records to a topic, dealt over its partitions. */
final class CityTopic implements AutoCloseable {
    static final int WINDOW_POINTS = 100_000;

    private static final Instant START = Instant.parse("2025-03-03T08:00:00Z");

    /** How the records are written. Each has an id, a time and a position. */
    enum Encoding {
        JSON(null),
        AVRO("""
                {"type": "record", "name": "Fix", "fields": [{"name": "id", "type": "string"},
                  {"name": "time", "type": {"type": "long", "logicalType": "timestamp-millis"}},
                  {"name": "lat", "type": "double"}, {"name": "lon", "type": "double"}]}"""),
        PROTOBUF("syntax = \"proto3\"; message Fix { string id = 1; int64 time = 2; double lat = 3; double lon = 4; }");

        private final @Nullable String schema;

        Encoding(@Nullable String schema) {
            this.schema = schema;
        }

        Format format() throws BadRecord {
            return new Messages(
                    schema == null ? null : Messages.ofSchema(schema.getBytes(StandardCharsets.UTF_8), null), null);
        }
    }

    private final double[] degrees = Suite.inDegrees(Suite.city(WINDOW_POINTS));
    private final JsonRecords json = new JsonRecords(true);
    private final KafkaProducer<byte[], byte[]> producer;
    private final String topic;
    private final int partitions;
    private final Encoding encoding;

    CityTopic(KafkaAccess access, String topic, int partitions, Encoding encoding) {
        this.topic = topic;
        this.partitions = partitions;
        this.encoding = encoding;
        producer = new KafkaProducer<>(access.producer(), new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Ten thousand polygons of 32 corners and 30 m across, spread as the traffic is. */
    static List<Area> depots() {
        SplittableRandom random = new SplittableRandom(8);
        return IntStream.range(0, 10_000)
                .mapToObj(depot -> {
                    double distance = 3000 * (random.nextExponential() + random.nextExponential());
                    double bearing = random.nextDouble(2 * Math.PI);
                    double[][] ring = IntStream.range(0, 32)
                            .mapToObj(corner -> {
                                double radius = random.nextDouble(10, 20);
                                double[] at = Suite.inDegrees(new double[] {
                                    distance * Math.cos(bearing) + radius * Math.cos(corner * Math.PI / 16),
                                    distance * Math.sin(bearing) + radius * Math.sin(corner * Math.PI / 16)
                                });
                                return new double[] {at[1], at[0]};
                            })
                            .toArray(double[][]::new);
                    return Area.of("depot " + depot, ring);
                })
                .toList();
    }

    static Instant startOf(int window) {
        return START.plus(StreamBenchmark.WINDOW.multipliedBy(window));
    }

    /** Returns once the broker has them. */
    void send(int window, int fromPoint, int toPoint) throws IOException, InterruptedException, ExecutionException {
        List<Future<?>> sent = new ArrayList<>();
        for (int point = fromPoint; point < toPoint; point++) {
            Instant time = startOf(window).plusMillis(point * StreamBenchmark.WINDOW.toMillis() / WINDOW_POINTS);
            double[] position = {
                Math.round(degrees[2 * point] * 1e6) / 1e6, Math.round(degrees[2 * point + 1] * 1e6) / 1e6
            };
            sent.add(producer.send(new ProducerRecord<>(
                    topic, point % partitions, null, encoded("vehicle-" + point, time, position))));
        }
        producer.flush();
        for (Future<?> each : sent) {
            each.get();
        }
    }

    private byte[] encoded(String id, Instant time, double[] position) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        switch (encoding) {
            case JSON -> bytes.write(json.reading(Reading.plain(time, position, id)));
            case AVRO -> {
                BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
                out.writeString(id);
                out.writeLong(time.toEpochMilli());
                out.writeDouble(position[0]);
                out.writeDouble(position[1]);
            }
            case PROTOBUF -> {
                CodedOutputStream out = CodedOutputStream.newInstance(bytes, 64);
                out.writeString(1, id);
                out.writeInt64(2, time.toEpochMilli());
                out.writeDouble(3, position[0]);
                out.writeDouble(4, position[1]);
                out.flush();
            }
        }
        return bytes.toByteArray();
    }

    @Override
    public void close() {
        producer.close();
    }
}
