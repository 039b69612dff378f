package io.github.flinkdbscan.jobs.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.value.TimeStyle;
import io.github.flinkdbscan.kafka.source.RecordedPartition;
import io.github.flinkdbscan.kafka.source.TopicSample;
import io.github.flinkdbscan.kafka.time.Progress;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.operator.Windows;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaptureFolderTest {
    private static final Instant START = Instant.parse("2024-05-01T00:00:00Z");
    private static final InputOptions OPTIONS = new InputOptions(
            FieldChoice.usual(), TimeStyle.in(ZoneOffset.UTC), null, null, List.of(), null, null, Checks.USUAL, false);

    @TempDir
    Path folder;

    private static TimeRules rules(Duration window, long from, long until) {
        return new TimeRules(Windows.of(window), 5000, 15_000, 3_600_000, from, until, 0);
    }

    private static ConsumerRecord<byte[], byte[]> record(long offset, long second, long sentAtSecond) {
        String fix =
                "{\"id\":\"v" + offset + "\",\"time\":\"" + START.plusSeconds(second) + "\",\"lat\":1.5,\"lon\":2.5}";
        return new ConsumerRecord<>(
                "t",
                0,
                offset,
                START.plusSeconds(sentAtSecond).toEpochMilli(),
                TimestampType.CREATE_TIME,
                0,
                0,
                new byte[] {0, -1},
                fix.getBytes(StandardCharsets.UTF_8),
                new RecordHeaders().add("trace", null),
                Optional.empty());
    }

    private static List<String> fates(Consumer<Consumer<ReadResult>> reading) {
        List<String> fates = new ArrayList<>();
        reading.accept(result -> {
            if (result.reading() != null) {
                fates.add(result.reading().id());
            } else if (result.reject() != null && result.reject().reason() == Reject.Reason.LATE) {
                fates.add("late " + result.reject().origin().offset());
            }
        });
        return fates;
    }

    private static ReadPlan plan() throws Exception {
        return Message.survey(List.of(TopicSample.messageOf(record(0, 0, 0))), Messages.usualJson(), warning -> {});
    }

    private SortedSet<Long> capture(List<ConsumerRecord<byte[], byte[]>> records, TimeRules rules) throws Exception {
        Instant now = START.plus(Duration.ofDays(9));
        SortedSet<Long> afterSilence = new TreeSet<>();
        Capturing.Span span = new Capturing.Span(null, plan(), rules, now.toEpochMilli());
        try (PartitionCapture capture =
                new PartitionCapture(span, 0, folder, records.get(0).timestamp(), afterSilence)) {
            for (int i = 0; i < records.size() && capture.take(records.get(i)); ) {
                i++;
            }
            new Manifest(
                            1,
                            "t",
                            Instant.ofEpochMilli(rules.from()).toString(),
                            Instant.ofEpochMilli(rules.until()).toString(),
                            now.toString(),
                            305_000,
                            false,
                            List.of(capture.finish()),
                            List.of())
                    .write(folder);
        }
        return afterSilence;
    }

    private List<String> replayed(Duration window) throws IOException {
        CapturedTopic topic = CapturedTopic.open(
                folder, OPTIONS, registry -> new Messages(null, registry), rules(window, 0, 0), note -> {});
        List<ReadResult> results = new ArrayList<>();
        topic.read(results::add);
        return fates(results::forEach);
    }

    private static TimeRules secondToFourthMinute() {
        return rules(
                Duration.ofMinutes(1),
                START.plusSeconds(60).toEpochMilli(),
                START.plusSeconds(240).toEpochMilli());
    }

    /** With disorder, and strays that leap hours ahead. */
    @Test
    void spanHasTheFatesThatItHadInTheWholePartition() throws Exception {
        TimeRules rules = secondToFourthMinute();
        ReadPlan plan = plan();
        for (int seed = 0; seed < 30; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            List<ConsumerRecord<byte[], byte[]>> records = LongStream.range(0, 400)
                    .mapToObj(i -> record(
                            2 * i,
                            i
                                    + (random.nextInt(60) == 0 && i % 3 == 0
                                            ? 20_000
                                            : random.nextInt(8) == 0 ? -random.nextInt(90) : 0),
                            100_000))
                    .toList();
            List<String> live = fates(out -> {
                RecordedPartition whole = new RecordedPartition(plan, rules, Progress.NONE, Long.MAX_VALUE / 2, out);
                records.forEach(record -> whole.read(TopicSample.messageOf(record)));
                whole.finish();
            });
            capture(records, rules);
            assertThat(replayed(Duration.ofMinutes(1)))
                    .as("seed %d", seed)
                    .isEqualTo(live)
                    .anyMatch(fate -> fate.startsWith("late"));
            assertThat(Files.readAllLines(MessageFile.of(folder, 0))).hasSizeLessThan(380);
        }
    }

    @Test
    void windowThatASilenceMayHaveClosedIsNamed() throws Exception {
        List<ConsumerRecord<byte[], byte[]>> steady = LongStream.range(0, 30)
                .mapToObj(i -> record(i, 10 * i, 10 * i + 2))
                .toList();
        assertThat(capture(steady, secondToFourthMinute())).isEmpty();
        assertThat(capture(
                        List.of(record(0, 70, 70), record(1, 110, 190), record(2, 185, 190)), secondToFourthMinute()))
                .containsExactly(START.plusSeconds(120).toEpochMilli());
    }

    @Test
    void otherWindowsThatTheSpanCutsAreLeftOut() throws Exception {
        capture(LongStream.range(0, 6).mapToObj(i -> record(i, 60 * i, 60 * i)).toList(), secondToFourthMinute());
        assertThat(replayed(Duration.ofMinutes(1))).containsExactly("v1", "v2", "v3");
        assertThat(replayed(Duration.ofMinutes(2))).containsExactly("v2", "v3");
        assertThatThrownBy(() -> replayed(Duration.ofMinutes(5))).hasMessageContaining("no whole window");
    }

    @Test
    void damagedFileIsReadOrNamedAndALaterFormatRefused() throws Exception {
        capture(LongStream.range(0, 4).mapToObj(i -> record(i, 60 + i, 60 + i)).toList(), secondToFourthMinute());
        Path messages = MessageFile.of(folder, 0);
        assertThat(messages).content().contains("\"key_base64\":\"AP8=\",\"headers\":[{\"key\":\"trace\"}]");
        SplittableRandom random = new SplittableRandom(1);
        int refused = 0;
        for (int trial = 0; trial < 600; trial++) {
            Path file = trial % 2 == 0 ? messages : folder.resolve(Manifest.FILE);
            byte[] sound = Files.readAllBytes(file);
            byte[] damaged = trial % 5 == 0 ? Arrays.copyOf(sound, random.nextInt(sound.length)) : sound.clone();
            if (trial % 5 != 0) {
                damaged[random.nextInt(sound.length)] = (byte) random.nextInt(256);
            }
            Files.write(file, damaged);
            try {
                replayed(Duration.ofMinutes(1));
            } catch (IOException e) {
                assertThat(e.getMessage()).containsAnyOf(folder.toString(), "no whole window", "shorter --max-delay");
                refused++;
            }
            Files.write(file, sound);
        }
        assertThat(refused).isGreaterThan(300);
        Files.writeString(folder.resolve(Manifest.FILE), "{\"format\":3}");
        assertThatThrownBy(() -> replayed(Duration.ofMinutes(1))).hasMessageContaining("reads up to 2");
    }
}
