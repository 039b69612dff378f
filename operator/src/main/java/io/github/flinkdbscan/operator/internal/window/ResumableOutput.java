package io.github.flinkdbscan.operator.internal.window;

import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.util.function.RunnableWithException;

/**
 * A closed window's output, cut into numbered steps between which a checkpoint may be taken. The checkpoint holds only
 * how many steps are done. After a restore the output is worked out again and carries on at the next step, so it must
 * follow from the stored records alone.
 */
public record ResumableOutput(int steps, Step step) {
    /** Part of the state format, since a half-emitted window is stored as a count of steps. */
    private static final int VALUES_PER_STEP = 256;

    /** Emits one step's part. */
    public interface Step {
        void run(int index) throws Exception;
    }

    public static <X> ResumableOutput ofList(List<X> values, Consumer<X> emit) {
        return new ResumableOutput(
                (values.size() + VALUES_PER_STEP - 1) / VALUES_PER_STEP,
                step -> values.subList(step * VALUES_PER_STEP, Math.min(values.size(), (step + 1) * VALUES_PER_STEP))
                        .forEach(emit));
    }

    public static <T> ResumableOutput ofRecords(StoredWindow<T> window, Consumer<T> emit) {
        return new ResumableOutput(window.chunks(), step -> window.chunk(step).forEach(emit));
    }

    /** Only the records that no earlier window held. */
    public static <T> ResumableOutput ofNewRecords(StoredWindow<T> window, Consumer<T> emit) {
        int first = window.firstNewChunk();
        return new ResumableOutput(
                window.chunks() - first, step -> window.chunk(first + step).forEach(emit));
    }

    /** Does one more thing as a part of the last step. */
    public ResumableOutput andFinally(RunnableWithException last) {
        int total = Math.max(1, steps);
        return new ResumableOutput(total, index -> {
            if (index < steps) {
                step.run(index);
            }
            if (index == total - 1) {
                last.run();
            }
        });
    }
}
