package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.operator.internal.block.ChunkBuilder;
import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.cluster.PointTable;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import java.io.IOException;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/**
 * One point as one tile got it before format 3. Restored state and records in flight still have this form.
 *
 * @param tile the tile's shuffle key
 * @param position empty where the record has it; state of format 1 has both
 * @param edge whether the point is within eps of this tile and of another, so that it may link their clusters
 * @param record the user's record in the tile that owns the point, and null in a halo
 */
@SuppressWarnings("ArrayRecordComponent")
public record TilePoint<T>(
        String tile,
        double[] position,
        int weight,
        boolean edge,
        @Nullable T record) {
    void addTo(ChunkBuilder<T> chunk, PointTable<T> table) throws IOException {
        if (record == null) {
            table.addToHalo(position, weight, edge, chunk);
        } else {
            table.add(record, edge, chunk);
        }
    }

    static <T> Parcels<TilePoint<T>, T> parcels(TypeInformation<T> records) {
        return new Parcels<>(type(records), records);
    }

    private static <T> TypeInformation<TilePoint<T>> type(TypeInformation<T> records) {
        return Outputs.generic(
                TilePoint.class,
                Map.of(
                        "tile",
                        Types.STRING,
                        "position",
                        Types.PRIMITIVE_ARRAY(Types.DOUBLE),
                        "weight",
                        Types.INT,
                        "edge",
                        Types.BOOLEAN,
                        "record",
                        records));
    }
}
