package io.github.flinkdbscan.jobs.replay;

import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.operator.Windows;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.jspecify.annotations.Nullable;

/**
 * Closes a replay's windows early, on the assumption that its input is roughly in time order, so that only a few are held
 * at a time. If that proves wrong the run starts again without it; the results are the same either way.
 */
final class SpeculativeWatermarks implements WatermarkGenerator<ReadResult> {
    private static final int BLOCK = 1 << 15;
    private static final int READING_BYTES = 48;

    /** Ends a run that must start again. */
    static final class Misjudged extends RuntimeException {
        private static final long serialVersionUID = 1L;

        /** Otherwise the open windows outgrew the heap. */
        final boolean outOfOrder;

        Misjudged(boolean outOfOrder) {
            super(outOfOrder ? "a record's window had closed" : "the open windows are too large for the heap");
            this.outOfOrder = outOfOrder;
        }

        /** Finds it under Flink's wrappers. */
        static Optional<Misjudged> in(Throwable failure) {
            return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                    .filter(Misjudged.class::isInstance)
                    .map(Misjudged.class::cast)
                    .findFirst();
        }
    }

    private record Block(long latest, long bytes) {}

    private final Windows windows;
    private final boolean closes;
    private final long mostBytes;
    private final Deque<Block> open = new ArrayDeque<>();
    private long openBytes;
    private long watermark = Long.MIN_VALUE;
    private long latest = Long.MIN_VALUE;
    private long disorder;
    private long blockEarliest = Long.MAX_VALUE;
    private long blockBytes;
    private int blockSize;

    SpeculativeWatermarks(Windows windows, boolean closes, long mostBytes) {
        this.windows = windows;
        this.closes = closes && !windows.isAll();
        this.mostBytes = mostBytes;
    }

    @Override
    public void onEvent(ReadResult result, long time, WatermarkOutput output) {
        Reading reading = result.reading();
        if (reading == null) {
            return;
        }
        if (time <= watermark) {
            throw new Misjudged(true);
        }
        latest = Math.max(latest, time);
        disorder = Math.max(disorder, latest - time);
        blockEarliest = Math.min(blockEarliest, time);
        blockBytes += READING_BYTES + lengthOf(reading.id()) + lengthOf(reading.key()) + lengthOf(reading.attributes());
        if (++blockSize == BLOCK) {
            endBlock(output);
        }
    }

    /** Later records are taken to be no earlier than this block's, but for twice the worst disorder so far. */
    private void endBlock(WatermarkOutput output) {
        long closed = closes ? windows.startOf(blockEarliest - 2 * disorder) - 1 : Long.MIN_VALUE;
        if (closed > watermark) {
            watermark = closed;
            output.emitWatermark(new Watermark(closed));
        }
        open.add(new Block(latest, blockBytes));
        openBytes += blockBytes;
        while (open.element().latest + windows.size() - windows.slide() <= watermark) {
            openBytes -= open.remove().bytes;
        }
        if (openBytes > mostBytes) {
            throw new Misjudged(false);
        }
        blockEarliest = Long.MAX_VALUE;
        blockBytes = 0;
        blockSize = 0;
    }

    private static int lengthOf(@Nullable String text) {
        return text == null ? 0 : text.length();
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {}
}
