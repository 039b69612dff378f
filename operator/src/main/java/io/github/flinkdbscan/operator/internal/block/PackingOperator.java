package io.github.flinkdbscan.operator.internal.block;

import io.github.flinkdbscan.operator.Windows;
import org.apache.flink.api.common.functions.Function;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.operators.AbstractUdfStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;

/**
 * A stage without keys whose output goes through a {@link Packer}.
 *
 * @param <I> its input
 * @param <T> the records in its blocks
 * @param <F> its function, which Flink opens and checkpoints
 */
public abstract class PackingOperator<I, T, F extends Function> extends AbstractUdfStreamOperator<Object, F>
        implements OneInputStreamOperator<I, Object> {
    private static final long serialVersionUID = 1L;

    protected transient Packer<T> packer;
    private final TypeInformation<T> type;
    private final Windows windows;
    private final long run;

    protected PackingOperator(F function, TypeInformation<T> type, Windows windows, long run) {
        super(function);
        this.type = type;
        this.windows = windows;
        this.run = run;
    }

    @Override
    public void open() throws Exception {
        super.open();
        packer = new Packer<>(
                type.createSerializer(getExecutionConfig().getSerializerConfig()), windows, run, this::send);
    }

    protected void send(Block<T> block, long timestamp) {
        output.collect(new StreamRecord<>(block, timestamp));
    }

    @Override
    public void processWatermark(Watermark mark) throws Exception {
        packer.flushBefore(mark.getTimestamp());
        super.processWatermark(mark);
    }

    /** The next stage does not wait for a subtask that is idle. */
    @Override
    public void processWatermarkStatus(WatermarkStatus status) throws Exception {
        packer.flushAll();
        super.processWatermarkStatus(status);
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpointId) throws Exception {
        packer.flushAll();
        super.prepareSnapshotPreBarrier(checkpointId);
    }

    @Override
    public void finish() throws Exception {
        super.finish();
        packer.flushAll();
    }
}
