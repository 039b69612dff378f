package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Points;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.jocl.Pointer;
import org.jocl.cl_mem;

/** One batch on the device, as every phase sees it. Mirrors {@code scene.cl}. */
final class Scene {
    static final int FANOUT = 16;
    static final int MAX_LEVELS = 7;
    static final int FRAME_BYTES = 256;

    /** What the kernels report. */
    record Status(boolean overBudget, int clusters, boolean loopsCutShort) {}

    final BatchLayout layout;
    final DeviceQueue queue;
    final Program program;
    private final Workspace workspace;
    private final int[] levelStarts;
    private final List<cl_mem> shared;

    Scene(BatchLayout layout, DeviceQueue queue, Program program, Workspace workspace) {
        this.layout = layout;
        this.queue = queue;
        this.program = program;
        this.workspace = workspace;
        workspace.reserve(layout);
        levelStarts = layout.levelStarts();
        Slot places = layout.space().isGps() ? Slot.VECTORS : Slot.INPUT;
        shared = buffers(
                Slot.FRAME,
                Slot.STATUS,
                Slot.INPUT,
                places,
                Slot.WEIGHTS,
                Slot.COORDS,
                Slot.INDEXES,
                Slot.BOXES,
                Slot.CORES);
    }

    void upload(Points points, Filter filter, int minPoints) {
        int[] weights = points.weights();
        ByteBuffer frame = ByteBuffer.allocate(FRAME_BYTES).order(ByteOrder.nativeOrder());
        Arrays.stream(Arrays.copyOf(filter.origin, 8)).forEach(frame::putDouble);
        frame.putDouble(filter.scale).putDouble(filter.radius * filter.radius);
        frame.putFloat((float) (filter.radius * filter.scale));
        frame.putInt(points.count()).putInt(minPoints).putInt(weights == null ? 0 : 1);
        frame.putInt(exactBudget()).putInt(levels());
        Arrays.stream(levelStarts).forEach(frame::putInt);
        queue.write(buffer(Slot.FRAME), Pointer.to(frame.array()), FRAME_BYTES);
        queue.write(buffer(Slot.STATUS), new int[3]);
        queue.write(
                buffer(Slot.INPUT),
                Pointer.to(points.coordinates()),
                (long) points.coordinates().length * Double.BYTES);
        if (weights != null) {
            queue.write(buffer(Slot.WEIGHTS), weights);
        }
    }

    /** Waits for the kernels so far. */
    Status status() {
        int[] status = queue.readInts(buffer(Slot.STATUS), 3);
        return new Status(Integer.compareUnsigned(status[0], exactBudget()) > 0, status[1], status[2] != 0);
    }

    /** The float64 checks allowed before a float64 filter is the cheaper way; no limit if there is none to be had. */
    private int exactBudget() {
        boolean canWiden = !layout.wideFilter() && program.shape().float64();
        return canWiden ? 2 * layout.count() + 65_536 : -1;
    }

    int levels() {
        return levelStarts.length - 1;
    }

    /** The nodes of a level, with its padding. */
    int nodes(int level) {
        return levelStarts[level + 1] - levelStarts[level];
    }

    int packets() {
        return (layout.count() - 1) / program.shape().packet() + 1;
    }

    cl_mem buffer(Slot slot) {
        return workspace.get(slot);
    }

    /** Runs a kernel that takes {@code ITEM_PARAMETERS} and then the given ints, booleans and slots. */
    void runItems(String kernel, int items, Object... arguments) {
        program.runItems(kernel, items, shared, resolve(arguments));
    }

    /** Runs a kernel that takes {@code SCENE_PARAMETERS} and then the given ints, booleans and slots. */
    void runGroups(String kernel, int groups, Object... arguments) {
        program.runGroups(kernel, groups, shared, resolve(arguments));
    }

    private List<Object> resolve(Object... arguments) {
        return Arrays.stream(arguments)
                .map(value -> value instanceof Slot slot ? buffer(slot) : value)
                .toList();
    }

    private List<cl_mem> buffers(Slot... slots) {
        return Arrays.stream(slots).map(workspace::get).toList();
    }
}
