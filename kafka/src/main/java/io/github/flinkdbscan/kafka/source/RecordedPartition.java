package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.MessageDecoder;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.kafka.time.PartitionTime;
import io.github.flinkdbscan.kafka.time.Progress;
import io.github.flinkdbscan.kafka.time.ReaderTime;
import io.github.flinkdbscan.kafka.time.TimeRules;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Judges one partition's messages as the live job does, with no broker and no clock: which are late, and which from the future. */
public final class RecordedPartition implements PartitionTime.Positions<ReadResult> {
    private final TimeRules rules;
    private final boolean gps;
    private final long wallClock;
    private final MessageDecoder decoder;
    private final PartitionTime<ReadResult> time;
    private final Consumer<ReadResult> out;
    private final List<ReadResult> results = new ArrayList<>();

    /** Takes how far the partition had come before its first message here, and any time after the last was sent. */
    public RecordedPartition(
            ReadPlan plan, TimeRules rules, Progress progress, long wallClock, Consumer<ReadResult> out) {
        this.rules = rules;
        this.wallClock = wallClock;
        this.out = out;
        gps = plan.fields().gps();
        decoder = new MessageDecoder(plan);
        time = new ReaderTime(rules, false).add(0, 0, Long.MAX_VALUE, progress, 0, this);
    }

    /** Its results may come only with a later message. */
    public void read(Message message) {
        results.clear();
        decoder.decode(message, results::add);
        time.onMessage(message.offset(), message.timestamp(), wallClock, results);
    }

    /** Gives the results that still wait. */
    public void finish() {
        time.flush();
    }

    /** As of the messages before {@link #firstUndecided}. */
    public Progress progress() {
        return time.progress();
    }

    /** The offset of the first message whose results have not come. */
    public long firstUndecided() {
        return time.resumeOffset();
    }

    @Override
    public long timeOf(ReadResult result) {
        return result instanceof Reading reading ? reading.millis() : TimeRules.NEVER;
    }

    @Override
    public void onVerdict(ReadResult result, PartitionTime.Verdict verdict) {
        out.accept(
                result instanceof Reading reading
                        ? Verdicts.resultOf(reading, verdict, rules, time.reached(), gps)
                        : result);
    }

    @Override
    public void onUnconfirmedLeap(long offset) {
        throw new IllegalStateException("a recorded partition never goes idle");
    }
}
