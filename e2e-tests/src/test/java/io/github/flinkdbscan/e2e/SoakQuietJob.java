package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A soak's second job, for the faults that need a topic to fall quiet or to lose records. Two producers feed it, a partition
 * each, and it has a short idle timeout. It runs only during such a fault, and resumes from its state each time.
 */
final class SoakQuietJob {
    private static final int POINTS = 100;
    private static final int IDLE_SECONDS = 6;

    private final Broker broker;
    private final Path folder;
    private final String topic;
    private final List<String> kept = new ArrayList<>();
    private int windows;
    private int losses;

    SoakQuietJob(Broker broker, Path folder, String topic) throws Exception {
        this.broker = broker;
        this.folder = folder;
        this.topic = topic;
        broker.create(topic, 2);
    }

    /** Both producers are cut off until the topic is quiet, and come back with their backlogs one after the other. */
    void cutProducersOff(Random random) throws Exception {
        try (Running job = start()) {
            List<String> backlog = Pings.windows(windows, windows + 3, POINTS);
            windows += 3;
            kept.addAll(backlog);
            int first = random.nextInt(2);
            broker.send(topic, first, everyOther(backlog, 0));
            Thread.sleep(random.nextInt(IDLE_SECONDS * 1000 / 2));
            broker.send(topic, 1 - first, everyOther(backlog, 1));
            requireReplaysOutput(job);
        }
    }

    /** Retention deletes a window while the job is down. It must say so, and go on with the rest. */
    void deleteUnreadInput() throws Exception {
        if (windows == 0) {
            start().close();
        }
        broker.send(topic, 0, Pings.window(windows++, POINTS));
        broker.deleteBefore(topic, broker.writtenEnd(topic));
        losses++;
        try (Running job = start()) {
            requireReplaysOutput(job);
        }
    }

    /** Returns once a further window has been closed by the quiet that follows it. */
    private Running start() throws Exception {
        List<String> window = Pings.window(windows++, POINTS);
        kept.addAll(window);
        broker.deal(topic, 2, window);
        Running job = Product.start(
                "stream",
                broker.flags(topic),
                Pings.RULE,
                "--engine jvm --parallelism 2 --idle-timeout " + IDLE_SECONDS + "s --state-dir",
                folder.resolve(topic));
        try {
            broker.await(topic + "-out", kept.size());
        } catch (AssertionError | RuntimeException e) {
            job.close();
            throw new AssertionError(job.err(), e);
        }
        return job;
    }

    private void requireReplaysOutput(Running job) throws Exception {
        Await.until(
                "every record",
                () -> broker.read(topic + "-out").size()
                                + broker.read(topic + "-out-rejects").size()
                        >= kept.size() + losses);
        assertThat(broker.read(topic + "-out-rejects"))
                .as(job::err)
                .hasSize(losses)
                .allMatch(reject -> reject.contains("\"lost\""));
        Pings.assertSame(
                broker.read(topic + "-out"), Pings.Expected.of(kept, folder, "").assignments());
    }

    private static List<String> everyOther(List<String> records, int from) {
        return IntStream.range(0, records.size() / 2)
                .mapToObj(i -> records.get(2 * i + from))
                .toList();
    }
}
