package io.github.flinkdbscan.engine.internal.choice;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.Traffic;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends each batch to the device or the JVM, whichever is faster, and redoes on the JVM what the device fails. The device
 * is opened when it is first needed.
 */
final class AutoEngine implements Engine {
    /** Below this, a round of launches takes longer than the JVM takes for the whole batch. */
    static final int SMALLEST_DEVICE_BATCH = 5_000;

    /** The same for a GPU. It applies once the GPU is open, since batches this small would not repay the seconds that takes. */
    static final int SMALLEST_GPU_BATCH = 2_000;

    private static final long RETRY_NANOS = Duration.ofMinutes(1).toNanos();
    private static final Logger LOG = LoggerFactory.getLogger(AutoEngine.class);

    private final Supplier<Engine> opener;
    private final Engine jvm;
    private volatile @Nullable Engine device;
    private boolean tried;
    private boolean absent;
    private long failedAt;
    private long fallbacks;

    AutoEngine(Supplier<Engine> opener, Engine jvm) {
        this.opener = opener;
        this.jvm = jvm;
    }

    /** Throws {@link EngineException} if there is no device. */
    AutoEngine opened() {
        tried = true;
        device = opener.get();
        return this;
    }

    private void openOnce() {
        try {
            if (!tried) {
                opened();
            }
        } catch (EngineException e) {
            LOG.warn("Using the JVM engine: {}", e.getMessage());
            absent = true;
        }
    }

    @Override
    public Clustering cluster(Points points, DbscanParameters parameters, PhaseListener listener) {
        return onBest(points.count(), engine -> engine.cluster(points, parameters, listener));
    }

    @Override
    public List<Clustering> clusterAll(List<Request> requests) {
        List<Request> larger = requests.stream()
                .filter(request -> request.points().count() > JvmEngine.TINY)
                .toList();
        long count =
                larger.stream().mapToLong(request -> request.points().count()).sum();
        Iterator<Clustering> answers =
                onBest(count, engine -> engine.clusterAll(larger)).iterator();
        List<Clustering> all = new ArrayList<>(requests.size());
        for (Request request : requests) {
            all.add(
                    request.points().count() > JvmEngine.TINY
                            ? answers.next()
                            : jvm.cluster(request.points(), request.parameters()));
        }
        return all;
    }

    private <X> X onBest(long count, Function<Engine, X> work) {
        if (count >= SMALLEST_DEVICE_BATCH) {
            openOnce();
        }
        if (count >= (present().isOnGpu() ? SMALLEST_GPU_BATCH : SMALLEST_DEVICE_BATCH) && !absent) {
            try {
                // A context may be unusable after an error, so a failed device rests and then gets a new one.
                if (device == null && System.nanoTime() - failedAt > RETRY_NANOS) {
                    device = opener.get();
                }
                if (device != null) {
                    return work.apply(device);
                }
            } catch (EngineException e) {
                LOG.warn("Redoing a batch of {} points on the JVM: {}", count, e.getMessage());
                failedAt = System.nanoTime();
                close();
            }
            fallbacks++;
        }
        return work.apply(jvm);
    }

    private Engine present() {
        return Objects.requireNonNullElse(device, jvm);
    }

    @Override
    public String device() {
        openOnce();
        return present().device();
    }

    @Override
    public long deviceBytes() {
        return present().deviceBytes();
    }

    @Override
    public Traffic traffic() {
        return present().traffic();
    }

    @Override
    public void settle() {
        present().settle();
    }

    @Override
    public long fallbacks() {
        return fallbacks;
    }

    @Override
    public void close() {
        tried = true;
        if (device != null) {
            device.close();
            device = null;
        }
    }
}
