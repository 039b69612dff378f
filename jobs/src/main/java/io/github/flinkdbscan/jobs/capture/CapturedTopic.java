package io.github.flinkdbscan.jobs.capture;

import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.jobs.replay.ReplayInput;
import io.github.flinkdbscan.kafka.source.RecordedPartition;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.operator.Windows;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A capture as the input of a replay. Each partition's records are judged as they were live, and then merged by their times. */
public record CapturedTopic(String folder, Manifest manifest, ReadPlan plan, TimeRules rules) implements ReplayInput {
    private static final int SAMPLED_MESSAGES = 1000;

    /** Makes the format of the messages, from the capture's schemas if the job had a registry. */
    public interface Formats {
        Format with(@Nullable Registry registry) throws IOException;
    }

    /** Of the given rules, all but the span count. Returns it with its fields chosen; the notes get what the user should know. */
    public static CapturedTopic open(
            Path folder, InputOptions options, Formats formats, TimeRules asked, Consumer<String> notes)
            throws IOException {
        Manifest manifest = Manifest.read(folder);
        TimeRules rules = within(manifest, asked);
        // Format 1 is from before a replay could fail on its rejects, so its settings have no way to allow them.
        ReadPlan open = options.withChecks(
                        manifest.format() == 1 ? options.checks().settling(Rule.REJECTS) : options.checks())
                .plan(formats.with(manifest.registry() ? new SavedSchemas(folder.toString()) : null));
        Consumer<String> warnings = warning -> notes.accept("warning: " + warning);
        ReadPlan plan;
        try {
            plan = Message.survey(sample(folder, manifest), open, warnings);
        } catch (BadRecord e) {
            throw new IOException(folder + ": " + e.detail(), e);
        }
        if (plan == null) {
            throw new IOException(folder + " has no records");
        }
        notes.accept(folder + ": '" + manifest.topic() + "' from " + Instant.ofEpochMilli(rules.from()) + " until "
                + Instant.ofEpochMilli(rules.until()) + "; "
                + Objects.requireNonNull(plan.found()).description());
        manifest.doubts().forEach(warnings);
        if (rules.delay() > manifest.longestDelay()) {
            throw new IOException("the capture lacks any record that came more than " + manifest.longestDelay() / 1000
                    + "s after its last window; give a shorter --max-delay, or capture again with this one");
        }
        return new CapturedTopic(folder.toString(), manifest, plan, rules);
    }

    /** Other windows than the job's may not fit the span, and those that it cuts are left out. */
    private static TimeRules within(Manifest manifest, TimeRules asked) throws IOException {
        Windows windows = asked.windows();
        long from = Manifest.millis(manifest.from());
        long until = Manifest.millis(manifest.until());
        if (!windows.isAll()) {
            from = windows.end(windows.startOf(from - 1));
            until = windows.startOf(until);
        }
        if (until - from < Math.max(1, windows.size())) {
            throw new IOException("no whole window lies in the capture, which is from " + manifest.from() + " until "
                    + manifest.until() + "; give a shorter --window, or capture more");
        }
        return new TimeRules(windows, asked.delay(), asked.idle(), asked.ahead(), from, until, asked.emptyWindows());
    }

    private static List<Message> sample(Path folder, Manifest manifest) throws IOException {
        List<Message> messages = new ArrayList<>();
        for (Manifest.Partition partition : manifest.partitions()) {
            try (MessageFile file = new MessageFile(folder, partition)) {
                for (int left = SAMPLED_MESSAGES / manifest.partitions().size() + 1; left > 0; left--) {
                    Message message = file.next();
                    if (message == null) {
                        break;
                    }
                    messages.add(message);
                }
            }
        }
        return messages;
    }

    @Override
    public List<ReadPlan> plans() {
        return List.of(plan);
    }

    @Override
    public Sources sources() {
        return new Sources(manifest.topic(), List.of());
    }

    @Override
    public long estimatedBytes() {
        return manifest.partitions().stream()
                .mapToLong(
                        partition -> partition.fileIn(Path.of(folder)).toFile().length())
                .sum();
    }

    @Override
    public OptionalLong end() {
        return OptionalLong.of(rules.until());
    }

    @Override
    public boolean holdsWhole(long windowStart) {
        return rules.windows().isAll() || rules.holdsWhole(windowStart);
    }

    private record Reader(MessageFile file, RecordedPartition judge) {}

    @Override
    public void read(Consumer<ReadResult> action) throws IOException {
        PriorityQueue<Reader> behindFirst = new PriorityQueue<>(
                Comparator.comparingLong(reader -> reader.judge.progress().time()));
        List<MessageFile> opened = new ArrayList<>();
        try {
            for (Manifest.Partition partition : manifest.partitions()) {
                MessageFile file = new MessageFile(Path.of(folder), partition);
                opened.add(file);
                behindFirst.add(new Reader(
                        file,
                        new RecordedPartition(
                                plan, rules, partition.progress(), Manifest.millis(manifest.capturedAt()), action)));
            }
            for (Reader reader = behindFirst.poll(); reader != null; reader = behindFirst.poll()) {
                Message message = reader.file.next();
                if (message == null) {
                    reader.judge.finish();
                } else {
                    reader.judge.read(message);
                    behindFirst.add(reader);
                }
            }
        } finally {
            for (MessageFile file : opened) {
                file.close();
            }
        }
    }
}
