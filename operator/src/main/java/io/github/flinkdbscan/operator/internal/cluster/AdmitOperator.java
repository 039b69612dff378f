package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.internal.RecordFields;
import io.github.flinkdbscan.operator.internal.Settings;
import io.github.flinkdbscan.operator.internal.window.WindowedOperator;
import java.io.IOException;
import java.util.Arrays;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Decides once whether a record counts, before tiles copy it or a later position supersedes it. What passes here is
 * ahead of this stage's watermark, and so is late at no later stage.
 */
public final class AdmitOperator<T> extends WindowedOperator<T, T> {

    private static final long serialVersionUID = 1L;

    private final Settings<T> settings;
    private final TypeInformation<T> type;

    private transient Rejector<T> rejector;
    private transient TypeSerializer<T> serializer;
    private transient ValueStateDescriptor<Tuple2<Long, T>> latest;
    private transient Counter superseded;
    private transient LongCounter supersededTotal;

    public AdmitOperator(Settings<T> settings, TypeInformation<T> type) {
        super(settings);
        this.settings = settings;
        this.type = type;
    }

    /** By id where ids must meet; otherwise anything that spreads the load. */
    public static <T> String shuffleKey(Settings<T> settings, T record) {
        RecordFields<T> fields = settings.fields();
        if (settings.latestPerId()) {
            String key = fields.keyOf(record);
            return key.length() + "/" + key + fields.idOf(record);
        }
        return Integer.toHexString(Arrays.hashCode(fields.coordinates().apply(record)));
    }

    @Override
    public void open() throws Exception {
        super.open();
        rejector = new Rejector<>(settings, type, output, getMetricGroup());
        serializer = serializerOf(type);
        latest = new ValueStateDescriptor<>("latest", Types.<Tuple2<Long, T>>TUPLE(Types.LONG, type));
        superseded = getMetricGroup().addGroup("dbscan").counter("superseded");
        supersededTotal = getRuntimeContext().getLongCounter("dbscan-superseded");
    }

    @Override
    protected boolean isFirstStage() {
        return true;
    }

    @Override
    public void processElement(StreamRecord<T> element) throws Exception {
        long window = windowOf(element);
        if (!rejector.admits(element.getValue(), window, isClosed(window))) {
            return;
        }
        T record = settings.fields().trimmed(element.getValue());
        if (!settings.latestPerId()) {
            emit(window, record);
            return;
        }
        ValueState<Tuple2<Long, T>> state = latestIn(window);
        Tuple2<Long, T> held = state.value();
        long time = element.getTimestamp();
        if (held == null) {
            setTimer(window);
        } else {
            superseded.inc();
            supersededTotal.add(1L);
        }
        if (held == null
                || time > held.f0
                || (time == held.f0 && Arrays.compareUnsigned(bytesOf(record), bytesOf(held.f1)) > 0)) {
            state.update(Tuple2.of(time, serializer.copy(record)));
        }
    }

    @Override
    protected void onWindowEnd(String key, long window) throws Exception {
        ValueState<Tuple2<Long, T>> state = latestIn(window);
        emit(window, state.value().f1);
        state.clear();
    }

    private ValueState<Tuple2<Long, T>> latestIn(long window) throws Exception {
        return getPartitionedState(window, LongSerializer.INSTANCE, latest);
    }

    private byte[] bytesOf(T record) throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(64);
        serializer.serialize(record, out);
        return out.getCopyOfBuffer();
    }
}
