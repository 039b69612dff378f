package io.github.flinkdbscan.jobs.stream;

import io.github.flinkdbscan.jobs.report.CountingFunction;
import io.github.flinkdbscan.jobs.report.InputStats;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Counts the records on their way into a sink. It runs in the sink's task, so a checkpoint's count is of what that checkpoint commits. */
final class CountWritten<T> extends CountingFunction<T> {
    private static final long serialVersionUID = 1L;

    private final InputStats.Written output;

    private CountWritten(String uid, InputStats.Written output) {
        super(uid);
        this.output = output;
    }

    /** The same stream, for the sink of this uid. */
    static <T> DataStream<T> before(String sink, InputStats.Written output, DataStream<T> stream) {
        String uid = "count-" + sink;
        return stream.map(new CountWritten<T>(uid, output), stream.getType())
                .uid(uid)
                .name(uid);
    }

    @Override
    protected void count(T record, InputStats stats) {
        stats.addWritten(output);
    }
}
