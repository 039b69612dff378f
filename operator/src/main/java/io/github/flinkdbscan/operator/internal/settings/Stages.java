package io.github.flinkdbscan.operator.internal.settings;

import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;

/** Adds operators to a job, each with a fixed uid. */
public final class Stages {
    private Stages() {}

    public static <I, O> SingleOutputStreamOperator<O> add(
            Settings<?> settings,
            String name,
            DataStream<I> input,
            KeySelector<I, String> key,
            TypeInformation<O> type,
            OneInputStreamOperator<I, O> operator) {
        return named(settings, name, input.keyBy(key, Types.STRING).transform(name, type, operator));
    }

    public static <O> SingleOutputStreamOperator<O> named(
            Settings<?> settings, String name, SingleOutputStreamOperator<O> stage) {
        return stage.uid(settings.uid() + "-" + name).name(settings.uid() + "-" + name);
    }

    /** The shuffle key of one part of a user's key. A part has no slash. */
    public static String partOf(String key, String part) {
        return part + "/" + key;
    }

    /** The user's key within such a shuffle key. */
    public static String keyIn(String shuffleKey) {
        return shuffleKey.substring(shuffleKey.indexOf('/') + 1);
    }

    @SuppressWarnings("unchecked") // Flink's varargs are safe
    public static <T> DataStream<T> union(DataStream<T> first, DataStream<T> second) {
        return first.union(second);
    }
}
