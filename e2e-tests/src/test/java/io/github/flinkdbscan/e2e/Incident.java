package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A live job on several partitions, with late and doubled records, and the test that a capture of it replays to its answer. */
final class Incident {
    static final String SPAN = "--from 2024-05-01T00:01:00Z --until 2024-05-01T00:03:00Z";
    private static final int PARTITIONS = 3;
    private static final int POINTS = 300;
    private static final Pattern IN_SPAN = Pattern.compile("\\{\"window_start\":\"2024-05-01T00:0[12].*");

    private Incident() {}

    /** Five windows. One record in 20 comes a window late, and one in 30 twice. */
    static List<String> records() {
        List<String> pings = Pings.windows(0, 5, POINTS);
        List<String> records = new ArrayList<>();
        for (int i = 0; i < pings.size(); i++) {
            if (i % 20 != 7) {
                records.addAll(Collections.nCopies(i % 30 == 0 ? 2 : 1, pings.get(i)));
            } else if (i >= POINTS) {
                records.add(pings.get(i - POINTS));
            }
        }
        return records;
    }

    /** Makes the topic and fills it. */
    static void send(Broker broker, String topic, List<byte[]> messages) throws Exception {
        broker.create(topic, PARTITIONS);
        broker.send(IntStream.range(0, messages.size())
                .mapToObj(i -> new ProducerRecord<byte[], byte[]>(topic, i % PARTITIONS, null, messages.get(i)))
                .toList());
    }

    /** Waits until the live job is past the span, and returns its assignments there. */
    static List<String> liveAnswer(Broker broker, String output) {
        Await.until(
                "the window after the span",
                () -> broker.read(output).stream()
                        .anyMatch(line -> line.startsWith("{\"window_start\":\"2024-05-01T00:03")));
        return broker.read(output).stream().filter(IN_SPAN.asMatchPredicate()).toList();
    }

    static void assertReplaysTo(List<String> live, Path capture, Path folder) throws Exception {
        Path rejects = folder.resolve("rejects.csv");
        Pings.assertSame(
                InProcess.replay(folder, capture, "--engine jvm --rejects", rejects).stream()
                        .sorted()
                        .toList(),
                live);
        assertThat(live.size()).isGreaterThan(POINTS);
        // Of each window's fifteen, two come within the delay.
        assertThat(Files.readAllLines(rejects))
                .filteredOn(line -> line.startsWith("late,"))
                .hasSize(2 * 13);
    }
}
