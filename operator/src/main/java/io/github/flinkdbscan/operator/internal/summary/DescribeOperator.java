package io.github.flinkdbscan.operator.internal.summary;

import io.github.flinkdbscan.operator.internal.block.Block;
import io.github.flinkdbscan.operator.internal.block.ChunkReader;
import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Stages;
import io.github.flinkdbscan.operator.internal.window.GatherOperator;
import io.github.flinkdbscan.operator.internal.window.ResumableOutput;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Passes on the summaries that the cluster stage made of an untiled window. Before format 3 that stage sent the members, and
 * this one summarised them; it still does so for those in a restored state.
 */
final class DescribeOperator extends GatherOperator<Member, Object> {
    static final Parcels<Member, Described> INPUT = new Parcels<>(Member.TYPE, Described.TYPE);
    private static final long serialVersionUID = 1L;

    private final Settings<?> settings;
    private transient ChunkReader<Described> reader;

    DescribeOperator(Settings<?> settings) {
        super(settings, Member.TYPE);
        this.settings = settings;
    }

    @Override
    public void open() throws Exception {
        super.open();
        reader = new ChunkReader<>();
    }

    @Override
    protected void onElement(StreamRecord<Object> element) throws Exception {
        Block<Described> block = INPUT.asBlock(element.getValue());
        if (block == null) {
            super.onElement(element);
            return;
        }
        // Any members are those of a window that was half emitted. Its summaries now come from the whole of it.
        long window = windowOf(element);
        discard(window);
        if (settings.spec().tracking() == null) {
            reader.records(block.chunk()).forEach(cluster -> emit(window, cluster));
        } else {
            emit(window, block.acceptedFor(Stages.keyIn(block.key())));
        }
    }

    @Override
    protected ResumableOutput prepare(StoredWindow<Member> window) throws Exception {
        return ResumableOutput.ofList(Rounds.describeWhole(settings, window), cluster -> emit(window.start(), cluster));
    }
}
