package io.github.flinkdbscan.kafka.sink.recovery;

import static io.github.flinkdbscan.kafka.Histories.check;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.kafka.Histories;
import io.github.flinkdbscan.operator.Windows;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.flink.util.function.RunnableWithException;
import org.junit.jupiter.api.Test;

/** Seeded histories of a sink against the guarantees of {@code docs/operating.md}. */
class RecoverySimulationTest {
    private static final Pattern WINDOWS = Pattern.compile("windows from (\\S+) until (\\S+) may");

    /** What the histories came to in all, to show that they reach each case. */
    private final Map<String, Long> seen = new TreeMap<>();

    @Test
    void whileTheTopicKeepsItsRecordsEachIsCommittedExactlyOnce() {
        Histories.run(5000, random -> {
            History history = new History(random, false);
            assertThat(history.missingAfterRun()).isEmpty();
            assertThat(history.told).allMatch(message -> message.contains("are written again"));
        });
        assertThat(seen).containsKeys("rewritten", "refused");
    }

    @Test
    void whatRetentionHasTakenIsNeverDoubledAndItsWindowsAreNamed() {
        Histories.run(5000, random -> {
            History history = new History(random, true);
            for (int value : history.missingAfterRun()) {
                seen.merge("missing", 1L, Long::sum);
                assertThat(history.told)
                        .as("about " + value)
                        .anyMatch(message -> message.contains("no longer in") && names(message, value));
            }
        });
        assertThat(seen).containsKeys("rewritten", "missing", "stopped");
    }

    private static boolean names(String message, int value) {
        Matcher windows = WINDOWS.matcher(message);
        return windows.find()
                && Instant.parse(windows.group(1)).getEpochSecond() <= value
                && value < Instant.parse(windows.group(2)).getEpochSecond();
    }

    private final class History {
        final List<String> told = new ArrayList<>();
        private final SplittableRandom random;
        private final boolean retention;
        private final SimulatedBrokers brokers = new SimulatedBrokers();
        private SimulatedSink.Checkpoint completed = SimulatedSink.Checkpoint.NONE;
        private SimulatedSink sink;
        private boolean accepted;

        History(SplittableRandom random, boolean retention) {
            this.random = random;
            this.retention = retention;
        }

        /** The values that were never committed. */
        List<Integer> missingAfterRun() throws IOException, InterruptedException {
            restart();
            for (int step = 0; step < 40; step++) {
                attempt(this::step);
            }
            // A clean stop: one whole checkpoint, and one more to show that the state is empty after it.
            boolean stopped = false;
            while (!stopped) {
                stopped = attempt(() -> checkpoint(true));
            }
            assertThat(sink.snapshot().ledgers()).isEmpty();
            List<Integer> committed = brokers.partitions.stream()
                    .flatMap(List::stream)
                    .filter(record -> record.transaction().fate == SimulatedBrokers.Fate.COMMITTED)
                    .map(SimulatedBrokers.Written::value)
                    .toList();
            Set<Integer> distinct = new HashSet<>(committed);
            check(distinct.size() == committed.size(), () -> "nothing is committed twice: " + committed);
            return IntStream.range(0, completed.nextValue())
                    .filter(value -> !distinct.contains(value))
                    .boxed()
                    .toList();
        }

        private void step() throws IOException, InterruptedException {
            switch (random.nextInt(20)) {
                case 0, 1 -> checkpoint(true);
                case 2, 3 -> checkpoint(false);
                // A checkpoint that never completes.
                case 4 -> sink.snapshot();
                case 5 -> restart();
                case 6 ->
                    brokers.names().stream()
                            .filter(name -> random.nextBoolean())
                            .forEach(brokers::abort);
                case 7 -> brokers.forgetIds();
                case 8, 9 ->
                    brokers.deleteSome(random.nextInt(SimulatedBrokers.PARTITIONS), retention ? random.nextInt(20) : 0);
                default -> sink.write(random);
            }
        }

        /** Unless it is {@code heard} of, its transactions wait for the next one, or for a restore. */
        private void checkpoint(boolean heard) throws IOException, InterruptedException {
            completed = sink.snapshot();
            if (heard) {
                sink.commit();
            }
        }

        /** Returns false if the job failed, and was started again. */
        private boolean attempt(RunnableWithException action) throws IOException {
            try {
                action.run();
                return true;
            } catch (OutputLost e) {
                check(
                        !accepted && e.getMessage().contains("--accept lost-output"),
                        () -> "the job stops only for a loss that was not accepted");
                seen.merge("stopped", 1L, Long::sum);
                accepted = true;
            } catch (IOException e) {
                seen.merge(e.getCause() == null ? "fenced" : "refused", 1L, Long::sum);
            } catch (Exception e) {
                throw new AssertionError(e);
            }
            restart();
            return false;
        }

        private void restart() throws IOException {
            if (sink != null && sink.rewritten > 0) {
                seen.merge("rewritten", sink.rewritten, Long::sum);
            }
            sink = new SimulatedSink(
                    brokers,
                    completed,
                    random.nextInt(1, 4),
                    new LostOutputPolicy(Windows.of(Duration.ofSeconds(2)), "stream", "job", accepted),
                    told::add);
        }
    }
}
