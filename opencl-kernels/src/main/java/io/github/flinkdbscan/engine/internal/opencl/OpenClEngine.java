package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Axes;
import io.github.flinkdbscan.engine.internal.Batch;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.Traffic;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** FDBSCAN and FDBSCAN-DenseBox on one OpenCL device, for batches that fit it. It picks the program for each batch. */
public final class OpenClEngine implements Engine {
    private static final Logger LOG = LoggerFactory.getLogger(OpenClEngine.class);

    /** After float32 was not enough for a batch, so many go straight to float64 before it is tried again. */
    private static final int WIDE_BATCHES = 32;

    /** A second batch of this size shows a stream, for which the float64 program is built before it is needed. */
    private static final int STREAM_BATCH = 5_000;

    private final Space space;
    private final LaunchShape shape;
    private final SharedDevice shared;
    final Phases phases;
    private final JvmEngine jvm;

    /** Whether the JVM takes a batch whose program is still being built. */
    private final boolean neverWaits;

    private int wideBatchesLeft;
    private long largeBatches;
    private boolean closed;

    /** In the launch shape that suits the device. */
    public OpenClEngine(Device device, Space space, EngineOptions options) {
        this(device, LaunchShape.bestFor(device), space, options);
    }

    /** Builds the kernels and runs the self-test, unless another engine has, and throws {@link EngineException} if either fails. */
    public OpenClEngine(Device device, LaunchShape shape, Space space, EngineOptions options) {
        this(guarded(device, () -> SharedDevice.open(device)), shape, space, options);
    }

    OpenClEngine(SharedDevice shared, LaunchShape shape, Space space, EngineOptions options) {
        this.space = space;
        this.shape = shape;
        this.shared = shared;
        jvm = new JvmEngine(options.algorithm());
        neverWaits = options.kind() == EngineKind.AUTO;
        try {
            phases = guarded(shared.device, () -> {
                shared.program(new SharedDevice.Variant(new Axes(space, false), shape, false));
                return new Phases(shared, shape, options);
            });
        } catch (EngineException e) {
            shared.close();
            throw e;
        }
    }

    @Override
    public Clustering cluster(Points points, DbscanParameters parameters, PhaseListener listener) {
        check(points);
        if (points.count() == 0) {
            return new Labels(new int[0], 0, device());
        }
        Labels answer = label(Batch.of(points, parameters), listener);
        return answer == null ? jvm.cluster(points, parameters, listener) : answer;
    }

    /** Each of the batches must fit the device alone. */
    @Override
    public List<Clustering> clusterAll(List<Request> requests) {
        List<Points> batches = requests.stream().map(Request::points).toList();
        batches.forEach(this::check);
        long total = batches.stream().mapToLong(Points::count).sum();
        if (batches.size() < 2 || total == 0) {
            return Engine.super.clusterAll(requests);
        }
        boolean weighted = batches.stream().anyMatch(points -> points.weights() != null);
        BatchLayout layout = new BatchLayout(
                new Axes(space, true), (int) Math.min(total, Points.MAX_COUNT / 2), weighted, shape.float64());
        if (batches.size() > Batch.MOST_JOINED || workspace().capacity(layout) < total || !Batch.canJoin(requests)) {
            List<Clustering> answers = new ArrayList<>(clusterAll(requests.subList(0, requests.size() / 2)));
            answers.addAll(clusterAll(requests.subList(requests.size() / 2, requests.size())));
            return answers;
        }
        Labels answer = label(Batch.joining(requests), PhaseListener.NONE);
        return answer == null ? jvm.clusterAll(requests) : Batch.part(answer.encoded(), requests, device());
    }

    private void check(Points points) {
        if (closed) {
            throw new IllegalStateException("the engine is closed");
        }
        if (!points.space().equals(space)) {
            throw new IllegalArgumentException(
                    "the points are " + points.space() + ", but the engine was opened for " + space);
        }
    }

    /** Returns null if the batch needs a program that is not ready, or a float64 filter that the device lacks. */
    private @Nullable Labels label(Batch batch, PhaseListener listener) {
        Filter filter = new Filter(batch, shared.patience);
        SharedDevice.Variant narrow = new SharedDevice.Variant(batch.axes(), shape, false);
        SharedDevice.Variant wide = new SharedDevice.Variant(batch.axes(), shape, true);
        return guarded(shared.device, () -> {
            if (wideBatchesLeft > 0 && batch.count() >= STREAM_BATCH) {
                wideBatchesLeft--;
            } else if (filter.isSharp() || !shape.float64()) {
                if (neverWaits && !shared.prepare(narrow)) {
                    return null;
                }
                Labels answer = phases.run(shared.program(narrow), false, batch, filter, listener);
                if (answer != null) {
                    if (shape.float64() && batch.count() >= STREAM_BATCH && ++largeBatches == 2) {
                        shared.prepare(wide);
                    }
                    return answer;
                }
                wideBatchesLeft = WIDE_BATCHES;
            }
            return !shape.float64() || (neverWaits && !shared.prepare(wide))
                    ? null
                    : phases.run(shared.program(wide), true, batch, filter, listener);
        });
    }

    /** The most points like these that fit at once, with room to start again with the float64 filter. */
    public int capacity(Points points) {
        return workspace()
                .capacity(new BatchLayout(
                        new Axes(space, false),
                        Math.max(1, points.count()),
                        points.weights() != null,
                        shape.float64()));
    }

    private Workspace workspace() {
        return phases.workspace;
    }

    private static <X extends @Nullable Object> X guarded(Device device, Supplier<X> work) {
        try {
            return work.get();
        } catch (OpenClFailure e) {
            throw new EngineException("OpenCL failed on " + device.name() + ": " + e.getMessage(), e);
        }
    }

    @Override
    public String device() {
        return shared.device.name();
    }

    @Override
    public boolean isOnGpu() {
        return shared.device.gpu();
    }

    @Override
    public long deviceBytes() {
        return workspace().bytes();
    }

    @Override
    public Traffic traffic() {
        return phases.traffic();
    }

    @Override
    public void settle() {
        shared.settle();
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (shared) {
            phases.close();
        } catch (OpenClFailure e) {
            LOG.warn("{} failed to release its resources: {}", device(), e.getMessage());
        }
    }
}
