package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.Batch;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.Traffic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Counts what a GPU would wait for: the steps of each kernel's longest work-item in one launch, in a GPU's launch shape. A step
 * is one turn of a loop that is not unrolled. The counters are written into a copy of the source, so the kernels carry none.
 *
 * @param longest by kernel
 */
public record StepCounts(Map<String, Integer> longest, Traffic traffic) {
    /** The kernels that walk the tree. */
    public static final List<String> WALKS =
            List.of("find_core_points", "link_packets", "link_facing_packets", "attach_border_points");

    /** The counts follow the kernels' own status, in its buffer. */
    private static final int FIRST_CELL = 16;

    private static final String COUNTER = """
            typedef struct { uint taken; volatile global uint *longest; } Steps;
            INLINE bool step_taken(Steps *steps) {
                if (++steps->taken > *steps->longest) atomic_max(steps->longest, steps->taken);
                return true;
            }
            """;

    private static final Pattern KERNEL = Pattern.compile("(?m)^(?:kernel|GROUP_KERNEL) void (\\w+)\\([^{]*\\{");
    private static final Pattern FUNCTION = Pattern.compile("(?m)^(?:INLINE|static) [^(]*?(\\w+)\\(");

    public static StepCounts of(Device device, Points points, DbscanParameters parameters) {
        Batch batch = Batch.of(points, parameters);
        Filter filter = new Filter(batch, 1);
        List<String> kernels = names(KERNEL, KernelSource.of(batch.axes(), LaunchShape.gpu(device), false));
        try (SharedDevice shared = SharedDevice.open(device)) {
            for (boolean wide = !filter.isSharp() && device.float64(); ; wide = true) {
                boolean wideFilter = wide;
                try (Program program = Program.build(
                                shared,
                                LaunchShape.gpu(device),
                                shape -> counting(KernelSource.of(batch.axes(), shape, wideFilter)));
                        Phases phases = new Phases(shared, program.shape(), EngineOptions.of(EngineKind.OPENCL))) {
                    if (phases.run(program, wide, batch, filter, PhaseListener.NONE) != null || !device.float64()) {
                        return read(phases, kernels);
                    }
                } finally {
                    SignalHandlers.restore();
                }
            }
        }
    }

    /** The kernel with the longest work-item, among the walks or the others. */
    public Map.Entry<String, Integer> worst(boolean ofWalks) {
        return longest.entrySet().stream()
                .filter(kernel -> WALKS.contains(kernel.getKey()) == ofWalks)
                .max(Map.Entry.comparingByValue())
                .orElseThrow();
    }

    private static StepCounts read(Phases phases, List<String> kernels) {
        Traffic traffic = phases.traffic();
        int[] cells = phases.transfers.readInts(phases.workspace.get(Slot.STATUS), FIRST_CELL + kernels.size());
        Map<String, Integer> longest = new LinkedHashMap<>();
        kernels.forEach(kernel -> longest.put(kernel, cells[FIRST_CELL + kernels.indexOf(kernel)]));
        return new StepCounts(longest, traffic);
    }

    /** Hands a counter from each kernel to every function that knows of batches, and counts in each loop's condition. */
    static String counting(String source) {
        List<String> kernels = names(KERNEL, source);
        int lanes = source.indexOf(KernelSource.file("lanes"));
        int batches = source.indexOf(KernelSource.file("device_batch"));
        String rest = source.substring(batches);
        rest = rest.replaceAll("\\b(" + String.join("|", names(FUNCTION, rest)) + ")\\(", "$1(step_counter, ");
        rest = FUNCTION.matcher(rest).replaceAll("$0Steps *");
        rest = KERNEL.matcher(rest)
                .replaceAll(kernel -> "$0 Steps counted = {0, (global uint *)status + "
                        + (FIRST_CELL + kernels.indexOf(kernel.group(1))) + "}, *step_counter = &counted;");
        return source.substring(0, lanes)
                + COUNTER
                + (source.substring(lanes, batches) + rest)
                        .replaceAll(
                                "(?<!\"unroll\"\\) )(for \\([^;\n]*;)([^;\n]*);",
                                "$1 ($2) && step_taken(step_counter);")
                        .replaceAll("(?m)^( *while \\()(.*?)\\) (?=\\{|\\w)", "$1($2) && step_taken(step_counter)) ");
    }

    private static List<String> names(Pattern definition, String source) {
        return definition.matcher(source).results().map(found -> found.group(1)).toList();
    }
}
