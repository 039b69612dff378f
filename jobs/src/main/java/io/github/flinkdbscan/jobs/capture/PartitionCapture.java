package io.github.flinkdbscan.jobs.capture;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.MessageDecoder;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.kafka.source.RecordedPartition;
import io.github.flinkdbscan.kafka.source.TopicSample;
import io.github.flinkdbscan.kafka.time.Progress;
import io.github.flinkdbscan.kafka.time.TimeRules;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Saves the run of a partition's messages that bears on a span: from the first that has reached the span, to the last that is
 * in it. Those between are saved whatever their times, since they decide what is late.
 */
final class PartitionCapture implements Closeable {
    private final int number;
    private final TimeRules rules;
    private final long endOfSearch;
    private final Path file;
    private final OutputStream out;
    private final RecordedPartition judge;

    /** Without the job's filters, so that a replay may try others. */
    private final MessageDecoder unfiltered;

    /** Before the start, the messages whose verdicts are open. */
    private final Deque<ConsumerRecord<byte[], byte[]>> undecided = new ArrayDeque<>();

    private final SortedSet<Long> windowsAfterSilence;
    private @Nullable Progress before;
    private long lastSentAt;
    private long wokeAt = TimeRules.NEVER;
    private long lastWanted = -1;
    private long messages;
    private long bytes;
    private long keptMessages;
    private long keptBytes;

    /** It adds the ends of the windows that may have closed while the partition was silent, as it was since {@code heardAt}. */
    PartitionCapture(Capturing.Span span, int number, Path folder, long heardAt, SortedSet<Long> windowsAfterSilence)
            throws IOException {
        this.number = number;
        this.windowsAfterSilence = windowsAfterSilence;
        rules = span.rules();
        endOfSearch = rules.until() + span.longestDelay();
        lastSentAt = heardAt;
        ReadPlan plan = span.plan();
        judge = new RecordedPartition(plan, rules, Progress.NONE, span.capturedAt(), this::onResult);
        unfiltered = new MessageDecoder(plan.with(plan.fields().with(ReadOption.WHERE, List.of()), plan.found()));
        file = MessageFile.of(folder, number);
        out = new BufferedOutputStream(Files.newOutputStream(file));
    }

    /** Returns whether a further message can still matter. */
    boolean take(ConsumerRecord<byte[], byte[]> record) throws IOException {
        Message message = TopicSample.messageOf(record);
        wokeAt = record.timestamp() - lastSentAt >= rules.idle() ? record.timestamp() : wokeAt;
        lastSentAt = Math.max(lastSentAt, record.timestamp());
        boolean stillWanted = judge.firstUndecided() <= lastWanted;
        undecided.removeIf(earlier -> earlier.offset() < judge.firstUndecided());
        undecided.add(record);
        unfiltered.decode(message, result -> {
            if (result instanceof Reading reading && reading.millis() >= rules.from()) {
                before = Objects.requireNonNullElse(before, judge.progress());
                lastWanted = reading.millis() < rules.until() ? record.offset() : lastWanted;
            }
        });
        while (before != null && !undecided.isEmpty()) {
            byte[] line = MessageFile.lineOf(undecided.remove());
            out.write(line);
            bytes += line.length;
            messages++;
        }
        if (stillWanted || lastWanted == record.offset()) {
            keptMessages = messages;
            keptBytes = bytes;
        }
        judge.read(message);
        return judge.progress().time() < endOfSearch;
    }

    private void onResult(ReadResult result) {
        if (result instanceof Reading reading && rules.windowEnd(reading.millis()) + rules.delay() <= wokeAt) {
            windowsAfterSilence.add(rules.windowEnd(reading.millis()));
        }
    }

    /** Cuts off what was written after the last message that matters. */
    Manifest.Partition finish() throws IOException {
        judge.finish();
        out.close();
        try (FileChannel written = FileChannel.open(file, StandardOpenOption.WRITE)) {
            written.truncate(keptBytes);
        }
        return Manifest.Partition.of(number, keptMessages, Objects.requireNonNullElse(before, Progress.NONE));
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
