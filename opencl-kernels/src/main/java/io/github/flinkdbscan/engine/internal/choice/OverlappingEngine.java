package io.github.flinkdbscan.engine.internal.choice;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.Traffic;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a run of large batches through two engines of one device, so that one batch is uploaded or read back while another
 * runs. The second engine is opened when there first is such a run.
 */
final class OverlappingEngine implements Engine {
    /** Smaller batches gain more from sharing their launches. */
    static final int LARGE = 20_000;

    private final Engine first;
    private final Supplier<Engine> opener;
    private volatile @Nullable Engine second;

    OverlappingEngine(Supplier<Engine> opener) {
        first = opener.get();
        this.opener = opener;
    }

    @Override
    public Clustering cluster(Points points, DbscanParameters parameters, PhaseListener listener) {
        return first.cluster(points, parameters, listener);
    }

    @Override
    public List<Clustering> clusterAll(List<Request> requests) {
        long total =
                requests.stream().mapToLong(request -> request.points().count()).sum();
        if (requests.size() < 2 || total < (long) LARGE * requests.size()) {
            return first.clusterAll(requests);
        }
        Engine known = second;
        Engine other = known == null ? opener.get() : known;
        second = other;
        Clustering[] answers = new Clustering[requests.size()];
        Queue<Integer> waiting = new ConcurrentLinkedQueue<>(
                IntStream.range(0, answers.length).boxed().toList());
        // A thread of its own, since it waits for the device, and the common pool does the transfers.
        CompletableFuture<Void> beside = CompletableFuture.runAsync(
                () -> takeTurns(other, requests, waiting, answers), work -> new Thread(work, "opencl-overlap").start());
        try {
            takeTurns(first, requests, waiting, answers);
        } finally {
            join(beside);
        }
        return List.of(answers);
    }

    private static void takeTurns(Engine engine, List<Request> requests, Queue<Integer> waiting, Clustering[] answers) {
        try {
            for (Integer next = waiting.poll(); next != null; next = waiting.poll()) {
                answers[next] = engine.cluster(
                        requests.get(next).points(), requests.get(next).parameters());
            }
        } finally {
            // After a failure the other engine stops too.
            waiting.clear();
        }
    }

    private static void join(CompletableFuture<Void> work) {
        try {
            work.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    @Override
    public String device() {
        return first.device();
    }

    @Override
    public boolean isOnGpu() {
        return first.isOnGpu();
    }

    @Override
    public long deviceBytes() {
        Engine other = second;
        return first.deviceBytes() + (other == null ? 0 : other.deviceBytes());
    }

    @Override
    public Traffic traffic() {
        Engine other = second;
        return other == null ? first.traffic() : first.traffic().beside(other.traffic());
    }

    @Override
    public void settle() {
        first.settle();
    }

    @Override
    public void close() {
        try (first) {
            Engine other = second;
            if (other != null) {
                other.close();
            }
        }
    }
}
