package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.internal.Axes;
import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** One batch of points in the device's buffers, which every phase is launched on. Mirrors {@code device_batch.cl}. */
final class DeviceBatch {
    static final int FANOUT = 16;
    static final int MAX_LEVELS = 7;
    static final int FRAME_BYTES = 512;
    static final int RULE_BYTES = 16;
    static final int MAX_CONDITIONS = 4;

    /** Eight of the position, the one that is added to join batches, and the conditions. */
    static final int MAX_AXES = 9 + MAX_CONDITIONS;

    /** A level of up to this many nodes is left to one work-group, with all above it. */
    private static final int TOP_NODES = 1024;

    /** What the kernels report. */
    record Status(boolean overBudget, int clusters, boolean loopsCutShort, boolean tooManyLongWalks, int pausedWalks) {}

    final BatchLayout layout;
    final DeviceQueue queue;
    final Transfers transfers;
    final Program program;
    final Filter filter;
    final WalkLimits limits;
    private final Workspace workspace;
    private final int[] levelStarts;
    private final List<DeviceBuffer> shared;

    DeviceBatch(BatchLayout layout, Filter filter, Program program, Phases phases) {
        this.layout = layout;
        this.filter = filter;
        this.program = program;
        queue = phases.queue;
        transfers = phases.transfers;
        workspace = phases.workspace;
        limits = phases.limits;
        workspace.reserve(layout);
        levelStarts = layout.levelStarts();

        shared = buffers(
                Slot.FRAME,
                Slot.STATUS,
                Slot.INPUT,
                Slot.WEIGHTS,
                Slot.RULES,
                Slot.COORDS,
                Slot.INDEXES,
                Slot.BOXES,
                Slot.CORES);
    }

    void writeFrame(ByteBuffer frame, DbscanParameters widest) {
        Arrays.stream(Arrays.copyOf(filter.origin, MAX_AXES)).forEach(frame::putDouble);
        frame.putDouble(filter.scale);
        writeRule(frame, widest);
        List<ConditionFilter> conditions = filter.conditions(layout.wideFilter());
        for (int i = 0; i < MAX_CONDITIONS; i++) {
            (i < conditions.size() ? conditions.get(i) : ConditionFilter.UNUSED).write(frame, layout.wideFilter());
        }
        frame.putInt(layout.count()).putInt(layout.weighted() ? 1 : 0);
        frame.putInt(exactBudget()).putInt(levels());
        Arrays.stream(levelStarts).forEach(frame::putInt);
    }

    void writeRule(ByteBuffer to, DbscanParameters rule) {
        double radius = MetricCoordinates.radius(layout.axes().space(), rule.eps());
        to.putDouble(radius * radius).putFloat((float) (radius * filter.scale)).putInt(rule.minPoints());
    }

    /** What measuring a pair in float64 counts for, if checking its conditions counts for one. */
    static int distanceCost(Axes axes) {
        return axes.space().conditions().isEmpty() ? 1 : 8;
    }

    /** Waits for the kernels so far. */
    Status status() {
        int[] status = transfers.readInts(buffer(Slot.STATUS), 5);
        return new Status(
                Integer.compareUnsigned(status[0], exactBudget()) > 0,
                status[1],
                status[2] != 0,
                status[3] > mostLongWalks(),
                status[4]);
    }

    /** The float64 checks allowed before a float64 filter is the cheaper way. For GPS each makes two vectors. */
    private int exactBudget() {
        long pairs = (layout.axes().space().isGps() ? layout.count() / 2 : 2L * layout.count()) + 65_536;
        return (int) Math.min(Integer.MAX_VALUE, pairs * filter.patience * distanceCost(layout.axes()));
    }

    /** In stretches of {@link CoreLinks#LONG_WALK} steps. It is twice what a million points on a few parking spots take. */
    int mostLongWalks() {
        return packets() / 4 + 256;
    }

    int levels() {
        return levelStarts.length - 1;
    }

    int nodes() {
        return levelStarts[levels()];
    }

    /** The nodes of a level, with its padding. */
    int nodes(int level) {
        return levelStarts[level + 1] - levelStarts[level];
    }

    int packets() {
        return (layout.count() - 1) / program.shape().packet() + 1;
    }

    DeviceBuffer buffer(Slot slot) {
        return workspace.get(slot);
    }

    /** Runs a kernel that takes {@code ITEM_PARAMETERS} and then the given ints, booleans and slots. */
    void runItems(String kernel, int items, Object... arguments) {
        runSlice(kernel, 0, items, arguments);
    }

    void runSlice(String kernel, int first, int end, Object... arguments) {
        program.runItems(queue, kernel, first, end, shared, resolve(arguments));
    }

    /** Runs the kernels {@code verb_level} and {@code verb_top}, from just above the leaves to the top. */
    void runLevels(String verb, Slot nodeValues) {
        int level = 1;
        for (; level < levels() && nodes(level) > TOP_NODES; level++) {
            runItems(verb + "_level", nodes(level), level, nodeValues);
        }
        if (level < levels()) {
            runGroups(verb + "_top", 1, level, nodeValues);
        }
    }

    /** Runs a kernel that takes {@code BATCH_PARAMETERS} and then the given ints, booleans and slots. */
    void runGroups(String kernel, int groups, Object... arguments) {
        program.runGroups(queue, kernel, groups, shared, resolve(arguments));
    }

    private List<Object> resolve(Object... arguments) {
        return Arrays.stream(arguments)
                .map(value -> value instanceof Slot slot ? buffer(slot) : value)
                .toList();
    }

    private List<DeviceBuffer> buffers(Slot... slots) {
        return Arrays.stream(slots).map(workspace::get).toList();
    }
}
