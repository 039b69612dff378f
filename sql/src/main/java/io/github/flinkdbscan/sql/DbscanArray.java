package io.github.flinkdbscan.sql;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.data.ArrayData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.utils.JoinedRowData;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.SpecializedFunction;
import org.apache.flink.table.functions.TableFunction;
import org.apache.flink.table.functions.UserDefinedFunction;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.inference.CallContext;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.logical.ArrayType;
import org.apache.flink.table.types.logical.RowType;
import org.jspecify.annotations.Nullable;

/**
 * {@code DBSCAN_ARRAY(rows, eps, min_points, 'name', 'value', ...)}: labels the rows of an array, for batch mode and for
 * Flinks that have no process table functions. See {@code docs/sql.md}.
 */
public final class DbscanArray extends TableFunction<RowData> implements SpecializedFunction {
    private static final long serialVersionUID = 1L;
    private static final String HOW =
            "write DBSCAN_ARRAY(rows, eps, min_points), where rows is ARRAY_AGG(ROW(lat, lon, ...)), "
                    + "and then any further arguments as 'name', 'value'";

    private final @Nullable Labeller labeller;
    private final int width;

    /** For Flink, which gives the arguments later. */
    public DbscanArray() {
        this(null, 0);
    }

    private DbscanArray(@Nullable Labeller labeller, int width) {
        this.labeller = labeller;
        this.width = width;
    }

    @Override
    public TypeInference getTypeInference(DataTypeFactory factory) {
        return TypeInference.newBuilder()
                .inputTypeStrategy(new InternalRows(ArrayData.class))
                .outputTypeStrategy(call ->
                        Optional.of(columnsOf(call).labelled(columnsOf(call).all())))
                .build();
    }

    private static Columns columnsOf(CallContext call) {
        List<DataType> given = call.getArgumentDataTypes();
        if (given.size() % 2 == 1
                && given.get(0).getLogicalType() instanceof ArrayType array
                && array.getElementType() instanceof RowType row) {
            return new Columns(row);
        }
        throw new ValidationException(HOW);
    }

    @Override
    public UserDefinedFunction specialize(SpecializedContext context) {
        CallContext call = context.getCallContext();
        Map<String, List<String>> named = new HashMap<>();
        Map<String, String> values = new HashMap<>();
        Arguments.literal(call, 1, "eps").ifPresent(eps -> values.put("eps", eps));
        Arguments.literal(call, 2, "min_points").ifPresent(count -> values.put("min_points", count));
        for (int position = 3; position < call.getArgumentDataTypes().size(); position += 2) {
            String name =
                    Arguments.literal(call, position, "an argument's name").orElse("NULL");
            String value = Arguments.literal(call, position + 1, name).orElse("NULL");
            if (Arguments.OF_COLUMNS.contains(name)) {
                named.put(name, List.of(value.strip().split("\\s*,\\s*", -1)));
            } else if (!Arguments.OF_VALUES.contains(name) || values.put(name, value) != null) {
                throw new ValidationException("'" + name + "' is given twice, or is none of " + Arguments.OF_COLUMNS
                        + " and " + Arguments.OF_VALUES);
            }
        }
        if (!named.containsKey("coordinates")) {
            named.putIfAbsent("lat_lon", List.of("1", "2"));
        }
        return new DbscanArray(
                new Labeller(Arguments.of(columnsOf(call), named, values)),
                columnsOf(call).type().getFieldCount());
    }

    @Override
    public void open(FunctionContext context) {
        Objects.requireNonNull(labeller).open();
    }

    /** Emits an array's rows. The other arguments were taken when the query was planned. */
    public void eval(@Nullable ArrayData array, Object... arguments) {
        if (array != null) {
            Iterable<RowData> rows = () -> IntStream.range(0, array.size())
                    .mapToObj(index -> array.isNullAt(index) ? new GenericRowData(width) : array.getRow(index, width))
                    .iterator();
            Objects.requireNonNull(labeller).label(rows, (row, label) -> collect(new JoinedRowData(row, label)));
        }
    }

    @Override
    public void close() {
        Objects.requireNonNull(labeller).close();
    }
}
