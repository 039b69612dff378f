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
    public static final ResumableOutput NOTHING = new ResumableOutput(0, index -> {});

    /** Part of the state format, since a half-emitted window is stored as a count of steps. */
    private static final int VALUES_PER_STEP = 256;

    /** Emits one step's part. */
    public interface Step {
        void run(int index) throws Exception;
    }

    /** Emits the values from one index up to another. */
    public interface Range {
        void run(int from, int to) throws Exception;
    }

    public static ResumableOutput ofRange(int values, Range emit) {
        return new ResumableOutput(
                (values + VALUES_PER_STEP - 1) / VALUES_PER_STEP,
                step -> emit.run(step * VALUES_PER_STEP, Math.min(values, (step + 1) * VALUES_PER_STEP)));
    }

    public static <X> ResumableOutput ofList(List<X> values, Consumer<X> emit) {
        return ofRange(values.size(), (from, to) -> values.subList(from, to).forEach(emit));
    }

    /** Only the records that no earlier window held. */
    public static <T> ResumableOutput ofNewRecords(StoredWindow<T> window, Consumer<T> emit) {
        int first = window.firstNewChunk();
        return new ResumableOutput(
                window.chunks() - first, step -> window.records(first + step).forEach(emit));
    }

    public ResumableOutput then(ResumableOutput more) {
        return new ResumableOutput(steps + more.steps, index -> {
            if (index < steps) {
                step.run(index);
            } else {
                more.step.run(index - steps);
            }
        });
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
