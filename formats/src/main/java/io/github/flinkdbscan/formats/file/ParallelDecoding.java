package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.fields.RowDecoder;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.row.Rows;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;

/** Decodes a file's messages on several cores, some thousands at a time, and gives their results in the file's order. */
final class ParallelDecoding implements Rows.Backlog {
    private static final int BATCH_BYTES = 128 << 10;

    /** More than this many cores would outrun the one thread that finds the lines and takes the results. */
    private static final int MOST_BATCHES =
            Math.min(16, 2 * Runtime.getRuntime().availableProcessors());

    private final InputFile file;
    private final int part;
    private final Consumer<ReadResult> action;
    private final Rows own;
    private final Deque<FutureTask<List<ReadResult>>> running = new ArrayDeque<>();
    private final Queue<Decoder> idle = new ConcurrentLinkedQueue<>();
    private List<Consumer<Rows>> batch = new ArrayList<>();
    private int batchBytes;
    private long offset;

    ParallelDecoding(InputFile file, int part, Consumer<ReadResult> action) {
        this.file = file;
        this.part = part;
        this.action = action;
        own = Rows.of(
                file.plan().each(),
                new RowDecoder(file.plan()).into((line, index) -> Origin.of(part, offset++, line, index), action));
    }

    void run() throws IOException {
        own.deferTo(this);
        file.readInto(own);
        drain();
    }

    @Override
    public void add(int bytes, Consumer<Rows> reading) {
        batch.add(reading);
        batchBytes += bytes + 1;
        if (batchBytes < BATCH_BYTES) {
            return;
        }
        List<Consumer<Rows>> full = takeBatch();
        running.add(new FutureTask<>(() -> decode(full)));
        ForkJoinPool.commonPool().execute(running.getLast());
        while (running.size() > MOST_BATCHES) {
            give(resultsOf(running.remove()));
        }
    }

    @Override
    public void drain() {
        while (!running.isEmpty()) {
            give(resultsOf(running.remove()));
        }
        if (!batch.isEmpty()) {
            takeBatch().forEach(reading -> reading.accept(own));
        }
    }

    /** Decodes the batch itself if no other thread has begun to, since the pool may be busy. */
    private static List<ReadResult> resultsOf(FutureTask<List<ReadResult>> batch) {
        batch.run();
        try {
            return batch.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("reading was interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    private List<Consumer<Rows>> takeBatch() {
        List<Consumer<Rows>> taken = batch;
        batch = new ArrayList<>();
        batchBytes = 0;
        return taken;
    }

    private List<ReadResult> decode(List<Consumer<Rows>> messages) {
        Decoder decoder = Objects.requireNonNullElseGet(idle.poll(), Decoder::new);
        List<ReadResult> results = new ArrayList<>(messages.size());
        decoder.results = results;
        messages.forEach(reading -> reading.accept(decoder.rows));
        idle.add(decoder);
        return results;
    }

    /** A message may give any number of positions, so their places in the file are known only now. */
    private void give(List<ReadResult> results) {
        for (ReadResult result : results) {
            action.accept(result.atOffset(offset++));
        }
    }

    /** For one thread at a time. */
    private final class Decoder {
        final Rows rows;
        List<ReadResult> results = List.of();

        Decoder() {
            rows = Rows.of(
                    file.plan().each(),
                    new RowDecoder(file.plan())
                            .into((line, index) -> Origin.of(part, 0, line, index), result -> results.add(result)));
            rows.setBeside(file.beside());
        }
    }
}
