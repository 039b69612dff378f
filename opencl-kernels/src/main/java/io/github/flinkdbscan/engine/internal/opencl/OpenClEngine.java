package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.BucketPlan;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.PhaseListener.Phase;
import io.github.flinkdbscan.engine.internal.Places;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jocl.CLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** FDBSCAN and FDBSCAN-DenseBox on one OpenCL device, for batches that fit it. */
public final class OpenClEngine implements Engine {
    private static final Logger LOG = LoggerFactory.getLogger(OpenClEngine.class);

    private final Space space;
    private final Algorithm algorithm;
    private final LaunchShape shape;
    private final DeviceQueue queue;
    private final Workspace workspace;
    private final Map<Boolean, Program> programByWideFilter = new HashMap<>();
    private boolean closed;

    /** Builds the kernels and runs the self-test, and throws {@link EngineException} if either fails. */
    public OpenClEngine(Device device, LaunchShape shape, Space space, EngineOptions options) {
        this.space = space;
        this.algorithm = options.algorithm();
        this.shape = shape;
        try {
            queue = new DeviceQueue(device);
        } catch (CLException e) {
            throw failure(device, e);
        }
        workspace = new Workspace(queue, options.deviceMemory());
        try {
            prepare(false);
        } catch (CLException | EngineException e) {
            close();
            throw e instanceof CLException error ? failure(device, error) : e;
        }
    }

    @Override
    public Clustering cluster(Points points, DbscanParameters parameters, PhaseListener listener) {
        if (closed) {
            throw new IllegalStateException("the engine is closed");
        }
        if (!points.space().equals(space)) {
            throw new IllegalArgumentException(
                    "the points are " + points.space() + ", but the engine was opened for " + space);
        }
        if (points.count() == 0) {
            return new Labels(new int[0], 0, device());
        }
        try {
            BucketPlan plan = new BucketPlan(points);
            Filter filter = new Filter(plan, Places.radius(space, parameters.eps()));
            Clustering answer = null;
            if (filter.isSharp() || !shape.float64()) {
                answer = attempt(points, parameters, plan, filter, false, listener);
            }
            if (answer == null) {
                prepare(true);
                answer = attempt(points, parameters, plan, filter, true, listener);
            }
            return Objects.requireNonNull(answer);
        } catch (CLException e) {
            throw failure(queue.device, e);
        }
    }

    /** Returns null if the float32 filter left too many pairs undecided. */
    private @Nullable Clustering attempt(
            Points points,
            DbscanParameters parameters,
            BucketPlan plan,
            Filter filter,
            boolean wide,
            PhaseListener listener) {
        BatchLayout layout = new BatchLayout(space, points.count(), points.weights() != null, wide);
        Scene scene = new Scene(layout, queue, Objects.requireNonNull(programByWideFilter.get(wide)), workspace);
        scene.upload(points, filter, parameters.minPoints());
        report(listener, Phase.UPLOAD);
        MortonSort.run(scene, plan, filter);
        report(listener, Phase.SORT);
        Bvh.fitToAllPoints(scene);
        report(listener, Phase.TREE);
        DenseBoxes.mark(scene, algorithm);
        CorePoints.find(scene, parameters.minPoints());
        report(listener, Phase.CORES);
        Bvh.refitToCorePoints(scene);
        CoreLinks.unite(scene);
        report(listener, Phase.LINKS);
        if (parameters.borders()) {
            BorderPoints.attach(scene);
        }
        report(listener, Phase.BORDERS);
        Numbering.findSmallestCores(scene);
        Scene.Status status = scene.status();
        if (status.loopsCutShort()) {
            throw new EngineException(device() + " cuts long loops short, so it can't cluster these " + points.count()
                    + " points; choose another device");
        }
        if (status.overBudget()) {
            return null;
        }
        Numbering.writeLabels(scene, status.clusters());
        report(listener, Phase.NUMBERS);
        int[] labels = queue.readInts(scene.buffer(Slot.LABELS), points.count());
        report(listener, Phase.DOWNLOAD);
        return new Labels(labels, status.clusters(), device());
    }

    /** The most points like these that fit at once, with room to start again with the float64 filter. */
    public int capacity(Points points) {
        BatchLayout layout =
                new BatchLayout(space, Math.max(1, points.count()), points.weights() != null, shape.float64());
        return workspace.fits(layout) ? layout.count() : workspace.capacity(layout);
    }

    private void prepare(boolean wide) {
        if (programByWideFilter.containsKey(wide)) {
            return;
        }
        Program program = Program.build(queue, shape, fitted -> KernelSource.of(space, fitted, wide));
        programByWideFilter.put(wide, program);
        String fault = "it did not finish";
        try {
            fault = SelfTest.run(space, (points, parameters) -> {
                BucketPlan plan = new BucketPlan(points);
                Filter filter = new Filter(plan, Places.radius(space, parameters.eps()));
                Clustering answer = attempt(points, parameters, plan, filter, wide, PhaseListener.NONE);
                return answer == null ? new Labels(new int[points.count()], 0, device()) : answer;
            });
        } finally {
            // A driver may finish compiling only at the first launch.
            SignalHandlers.restore();
            if (fault != null) {
                programByWideFilter.remove(wide);
                program.close();
            }
        }
        if (fault != null) {
            throw new EngineException(device() + " is refused because it failed the self-test: " + fault);
        }
    }

    private void report(PhaseListener listener, Phase phase) {
        if (!PhaseListener.NONE.equals(listener)) {
            queue.finish();
            listener.finished(phase);
        }
    }

    private static EngineException failure(Device device, CLException e) {
        return new EngineException("OpenCL failed on " + device.name() + ": " + e.getMessage(), e);
    }

    @Override
    public String device() {
        return queue.device.name();
    }

    @Override
    public long deviceBytes() {
        return workspace.bytes();
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (queue;
                workspace) {
            programByWideFilter.values().forEach(Program::close);
        } catch (CLException e) {
            LOG.warn("{} failed to release its resources: {}", device(), e.getMessage());
        }
    }
}
