package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.operator.internal.block.Block;
import io.github.flinkdbscan.operator.internal.block.Chunk;
import io.github.flinkdbscan.operator.internal.block.Packer;
import io.github.flinkdbscan.operator.internal.block.PackingOperator;
import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.cluster.PointTable;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Tiling;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Sends each record of a block to the tile that owns it, and its bare position to the halos that need it. None is decoded. */
final class TileSplitOperator<T> extends PackingOperator<Object, T, TileChoice> {
    private static final long serialVersionUID = 1L;

    private final RecordFields<T> fields;
    private final Parcels<T, T> input;
    private transient PointTable<T> table;
    private transient Counter owned;
    private transient Counter halo;

    TileSplitOperator(RecordFields<T> fields, TypeInformation<T> type, TileChoice choice) {
        super(choice, type, fields.spec().windows(), 0);
        this.fields = fields;
        input = Parcels.of(type);
    }

    @Override
    public void open() throws Exception {
        super.open();
        table = new PointTable<>(fields);
        MetricGroup metrics = getMetricGroup().addGroup("dbscan");
        owned = metrics.counter("ownedPoints");
        halo = metrics.counter("haloPoints");
        metrics.gauge("haloOverhead", () -> (double) halo.getCount() / Math.max(1, owned.getCount()));
    }

    /** No checkpoint holds single records for it: Flink always aligns a connection from one subtask to the same subtask. */
    @Override
    public void processElement(StreamRecord<Object> element) throws IOException {
        Block<T> block = Objects.requireNonNull(input.asBlock(element.getValue()));
        Chunk<T> chunk = block.chunk();
        Tiling tiling = userFunction.tiling.forKey(fields.spec(), block.key());
        double[] position = new double[fields.spec().engineSpace().dimensions()];
        for (int row = 0, offset = 0; row < chunk.rows(); row++) {
            table.readPosition(chunk, row, position, 0);
            int length = table.recordBytes(chunk, row);
            List<Tiling.Tile> tiles = tiling.needing(position);
            List<Tiling.Tile> neighbouring = tiles.size() == 1 ? tiles : tiling.neighbouring(position);
            for (int i = 0; i < tiles.size(); i++) {
                Tiling.Tile tile = tiles.get(i);
                Packer.Draft<T> draft =
                        packer.draft(userFunction.keys.of(block.key(), tiling, tile), element.getTimestamp());
                if (i == 0) {
                    draft.chunk.add(chunk.bytes(), offset, length);
                }
                boolean edge = neighbouring.size() > 1 && neighbouring.contains(tile);
                table.copyRow(chunk, row, i == 0 ? length : PointTable.IN_HALO, edge, draft.chunk);
                packer.update(draft);
            }
            offset += length;
            halo.inc(tiles.size() - 1);
        }
        owned.inc(chunk.rows());
    }
}
