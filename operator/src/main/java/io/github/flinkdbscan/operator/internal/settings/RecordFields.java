package io.github.flinkdbscan.operator.internal.settings;

import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Rejection;
import io.github.flinkdbscan.operator.Within;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.flink.util.function.SerializableFunction;
import org.jspecify.annotations.Nullable;

/**
 * How to read a point from a user's record.
 *
 * @param values one for each condition of the specification
 */
public record RecordFields<T>(
        ClusterSpec spec,
        SerializableFunction<T, double[]> coordinates,
        List<SerializableFunction<T, ? extends Number>> values,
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

    /** The coordinates that are clustered: the scaled position, then the conditions' values, with NaN for one that it lacks. */
    public double[] measured(T record) {
        double[] position = spec.scaled(coordinates.apply(record));
        if (values.isEmpty()) {
            return position;
        }
        double[] all = Arrays.copyOf(position, position.length + values.size());
        for (int i = 0; i < values.size(); i++) {
            Number value = values.get(i).apply(record);
            all[position.length + i] =
                    value == null || !Double.isFinite(value.doubleValue()) ? Double.NaN : value.doubleValue();
        }
        return all;
    }

    public T trimmed(T record) {
        return trim == null ? record : trim.apply(record);
    }

    /** What is wrong with a record's position or weight, or null if nothing is. */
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

    /** Likewise for the values of the conditions. */
    public @Nullable Rejection<T> checkValues(T record) {
        for (int i = 0; i < values.size(); i++) {
            Within within = spec.within().get(i);
            Number value = values.get(i).apply(record);
            if (value == null) {
                return new Rejection<>(
                        record,
                        Rejection.Reason.MISSING_FIELD,
                        "it has no value for the condition on '" + within.name() + "'");
            }
            String problem = within.problemWith(value.doubleValue());
            if (problem != null) {
                return new Rejection<>(record, Rejection.Reason.OUT_OF_RANGE, problem);
            }
        }
        return null;
    }
}
