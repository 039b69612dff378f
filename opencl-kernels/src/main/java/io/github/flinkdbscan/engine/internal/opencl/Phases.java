package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.internal.Batch;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.Linking;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.PhaseListener.Phase;
import io.github.flinkdbscan.engine.internal.Traffic;
import io.github.flinkdbscan.engine.internal.parallel.Meanwhile;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes batches through the kernels, with a queue and buffers of its own. */
final class Phases implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Phases.class);

    private static final int ATTEMPTS = 3;

    final DeviceQueue queue;
    final Transfers transfers;
    final Workspace workspace;

    /** Tests start with the other, which small batches never need. */
    Linking firstLinking = Linking.PLAIN;

    /** Tests set smaller ones. */
    WalkLimits limits;

    private final SharedDevice shared;
    private final Algorithm algorithm;
    private long restarts;
    private long float64Batches;

    Phases(SharedDevice shared, LaunchShape shape, EngineOptions options) {
        this.shared = shared;
        algorithm = options.algorithm();
        queue = new DeviceQueue(shared);
        transfers = new Transfers(shared, queue);
        limits = WalkLimits.of(shape, shared.device, shared.resets());
        workspace = new Workspace(shared.budget, options.deviceMemory());
    }

    /** Returns null if the float32 filter left too many pairs undecided. */
    @Nullable
    Labels run(Program program, boolean wide, Batch batch, Filter filter, PhaseListener listener) {
        BatchLayout layout = BatchLayout.of(batch, wide);
        for (int attempt = 1; ; attempt++) {
            try {
                queue.setTiming(!PhaseListener.NONE.equals(listener));
                DeviceBatch onDevice = new DeviceBatch(layout, filter, program, this);
                // Java clears a new array on one core, which for a large batch takes as long as a GPU's kernels.
                Supplier<int[]> labels = Meanwhile.start(batch.count(), () -> new int[batch.count()]);
                DeviceBatch.Status status = findSets(onDevice, batch, firstLinking, listener);
                if (status.tooManyLongWalks() && !status.overBudget()) {
                    restarts++;
                    status = findSets(onDevice, batch, Linking.FACING, listener);
                }
                if (status.overBudget()) {
                    restarts++;
                    return null;
                }
                float64Batches += wide ? 1 : 0;
                return label(onDevice, labels, status.clusters(), listener);
            } catch (OpenClFailure e) {
                discard();
                if (!isShortage(e)) {
                    shared.failed();
                    throw e;
                }
                if (!shared.budget.failedAt(layout.totalBytes()) || attempt == ATTEMPTS) {
                    throw e;
                }
            } finally {
                workspace.rest();
            }
        }
    }

    /** Many drivers find out only at a launch that a buffer does not fit. */
    private static boolean isShortage(OpenClFailure e) {
        return Set.of(
                        OpenClFailure.MEM_OBJECT_ALLOCATION_FAILURE,
                        OpenClFailure.OUT_OF_HOST_MEMORY,
                        OpenClFailure.INVALID_BUFFER_SIZE)
                .contains(e.status());
    }

    private DeviceBatch.Status findSets(DeviceBatch onDevice, Batch batch, Linking linking, PhaseListener listener) {
        DbscanParameters parameters = batch.widest();
        Upload.run(onDevice, batch, shared.uploading);
        report(listener, Phase.UPLOAD);
        Buckets.sort(onDevice, linking);
        report(listener, Phase.SORT);
        Bvh.fitToAllPoints(onDevice);
        report(listener, Phase.TREE);
        DenseBoxes.mark(onDevice, algorithm);
        CorePoints.find(onDevice, parameters.minPoints());
        report(listener, Phase.CORES);
        Bvh.refitToCorePoints(onDevice);
        CoreLinks.unite(onDevice, linking);
        report(listener, Phase.LINKS);
        if (parameters.borders()) {
            BorderPoints.attach(onDevice);
        }
        report(listener, Phase.BORDERS);
        Numbering.findSmallestCores(onDevice);
        DeviceBatch.Status status = onDevice.status();
        if (status.loopsCutShort()) {
            throw new EngineException(shared.device.name() + " cuts long loops short, so it can't cluster these "
                    + onDevice.layout.count() + " points; choose another device");
        }
        return status;
    }

    private Labels label(DeviceBatch onDevice, Supplier<int[]> array, int clusters, PhaseListener listener) {
        int mark = Download.newMark();
        Numbering.writeLabels(onDevice, clusters, mark);
        report(listener, Phase.NUMBERS);
        int[] labels = array.get();
        if (!Download.read(onDevice, labels, clusters, mark)) {
            shared.failed();
            throw new EngineException(shared.device.name() + " did not write the labels of these "
                    + onDevice.layout.count() + " points; its driver may have been reset");
        }
        report(listener, Phase.DOWNLOAD);
        return new Labels(labels, clusters, shared.device.name());
    }

    private void report(PhaseListener listener, Phase phase) {
        if (!PhaseListener.NONE.equals(listener)) {
            queue.reportTimes(listener);
            listener.finished(phase);
        }
    }

    Traffic traffic() {
        return new Traffic(queue.launches(), queue.blockingCalls(), restarts, float64Batches, shared.waits.nanos());
    }

    private void discard() {
        try (workspace) {
            transfers.close();
        } catch (OpenClFailure e) {
            LOG.debug("The device failed again while a failed batch was cleared away", e);
        }
    }

    @Override
    public void close() {
        try (workspace;
                queue) {
            transfers.close();
        }
    }
}
