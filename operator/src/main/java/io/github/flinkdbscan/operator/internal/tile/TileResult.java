package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;

/**
 * With no records, the merge's verdict for a tile. Before format 3 a tile's records came in this form too, with their local labels.
 *
 * @param values a label for each record; in a verdict, the final number of each local cluster
 * @param refused in a verdict, that some tile was over the limit. With records, that an earlier window held them, so
 *     that they are not this one's to refuse
 */
@SuppressWarnings("ArrayRecordComponent")
public record TileResult<T>(String tile, List<T> records, int[] values, boolean refused) {
    static <T> Parcels<TileResult<T>, T> parcels(TypeInformation<T> records) {
        return new Parcels<>(type(records), records);
    }

    private static <T> TypeInformation<TileResult<T>> type(TypeInformation<T> records) {
        return Outputs.generic(
                TileResult.class,
                Map.of(
                        "tile",
                        Types.STRING,
                        "records",
                        Types.LIST(records),
                        "values",
                        Types.PRIMITIVE_ARRAY(Types.INT),
                        "refused",
                        Types.BOOLEAN));
    }
}
