package io.github.flinkdbscan.operator.internal.settings;

import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Rejection;
import java.io.Serializable;
import java.util.Objects;
import org.apache.flink.util.function.SerializableFunction;
import org.jspecify.annotations.Nullable;

/** How to read a point from a user's record. */
public record RecordFields<T>(
        ClusterSpec spec,
        SerializableFunction<T, double[]> coordinates,
        @Nullable SerializableFunction<T, String> key,
        @Nullable SerializableFunction<T, String> id,
        @Nullable SerializableFunction<T, Integer> weight,
        @Nullable SerializableFunction<T, T> trim)
        implements Serializable {

    /** The key to shuffle by, which is empty if the stream has none. */
    public String keyOf(T record) {
        return key == null ? "" : Objects.requireNonNullElse(key.apply(record), "");
    }

    /** The key as users see it. */
    public @Nullable String shown(String shuffleKey) {
        return key == null ? null : shuffleKey;
    }

    public @Nullable String idOf(T record) {
        return id == null ? null : id.apply(record);
    }

    public int weightOf(T record) {
        return weight == null ? 1 : Objects.requireNonNullElse(weight.apply(record), 0);
    }

    /** The coordinates that are clustered. */
    public double[] measured(T record) {
        return spec.scaled(coordinates.apply(record));
    }

    public T trimmed(T record) {
        return trim == null ? record : trim.apply(record);
    }

    /** Why a record can't be clustered, or null if it can. */
    public @Nullable Rejection<T> check(T record) {
        double[] position = coordinates.apply(record);
        int dimensions = spec.space().dimensions();
        if (position == null || position.length != dimensions) {
            return new Rejection<>(
                    record,
                    Rejection.Reason.MISSING_FIELD,
                    "it has " + (position == null ? 0 : position.length) + " coordinates, not " + dimensions);
        }
        String problem = spec.problemWith(position, weightOf(record));
        return problem == null ? null : new Rejection<>(record, Rejection.Reason.OUT_OF_RANGE, problem);
    }
}
