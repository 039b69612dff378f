package io.github.flinkdbscan.sql;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.ProcessTableFunction;
import org.apache.flink.table.functions.SpecializedFunction;
import org.apache.flink.table.functions.UserDefinedFunction;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.inference.CallContext;
import org.apache.flink.table.types.inference.InputTypeStrategies;
import org.apache.flink.table.types.inference.StateTypeStrategy;
import org.apache.flink.table.types.inference.StaticArgument;
import org.apache.flink.table.types.inference.StaticArgumentTrait;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.apache.flink.types.ColumnList;
import org.jspecify.annotations.Nullable;

/** {@code DBSCAN(input => TABLE ...)}: labels the rows of each window of a stream. See {@code docs/sql.md}. */
public sealed class Dbscan extends ProcessTableFunction<RowData> implements SpecializedFunction permits DbscanWithin {
    private static final long serialVersionUID = 1L;

    /** After the table. None can be added: Flink puts on_time behind them, and a query may give that by its position. */
    private static final List<String> ARGUMENTS = List.of(
            "lat_lon", "eps", "min_points", "coordinates", "weight", "scale", "borders", "engine", "max_points");

    private static final String HOW =
            "give DBSCAN the output of TUMBLE, HOP, CUMULATE or SESSION, as in: DBSCAN(input => TABLE w "
                    + "PARTITION BY (window_start, window_end), ..., on_time => DESCRIPTOR(window_time))";

    private final String[] names;
    private final @Nullable Labeller labeller;
    private final RowData.FieldGetter[] ownColumns;
    private final RowData.FieldGetter[] partitionColumns;
    private transient @Nullable RowLimit limit;
    private transient @Nullable Slabs slabs;

    /** Flink does not cast a literal to its argument's type, so a planned call declares the types that it was given. */
    private final transient Map<String, DataType> givenTypes;

    /** For Flink, which gives the arguments later. */
    public Dbscan() {
        this(List.of());
    }

    Dbscan(List<String> furtherArguments) {
        this(
                Stream.concat(ARGUMENTS.stream(), furtherArguments.stream()).toList(),
                null,
                new RowData.FieldGetter[0],
                new RowData.FieldGetter[0],
                Map.of());
    }

    private Dbscan(
            List<String> names,
            @Nullable Labeller labeller,
            RowData.FieldGetter[] ownColumns,
            RowData.FieldGetter[] partitionColumns,
            Map<String, DataType> givenTypes) {
        this.names = names.toArray(String[]::new);
        this.labeller = labeller;
        this.ownColumns = ownColumns;
        this.partitionColumns = partitionColumns;
        this.givenTypes = givenTypes;
    }

    @Override
    public TypeInference getTypeInference(DataTypeFactory factory) {
        Map<String, DataType> types = new HashMap<>(Map.of(
                "eps",
                DataTypes.DOUBLE(),
                "min_points",
                DataTypes.INT(),
                "scale",
                DataTypes.STRING(),
                "borders",
                DataTypes.BOOLEAN(),
                "engine",
                DataTypes.STRING(),
                "max_points",
                DataTypes.INT(),
                "conditions",
                DataTypes.STRING()));
        types.putAll(Objects.requireNonNullElse(givenTypes, Map.of()));
        List<StaticArgument> arguments = new ArrayList<>();
        arguments.add(StaticArgument.table(
                "input",
                RowData.class,
                false,
                EnumSet.of(StaticArgumentTrait.SET_SEMANTIC_TABLE, StaticArgumentTrait.OPTIONAL_PARTITION_BY)));
        Arrays.stream(names)
                .forEach(name -> arguments.add(StaticArgument.scalar(
                        name,
                        types.getOrDefault(name, DataTypes.DESCRIPTOR()),
                        !name.equals("eps") && !name.equals("min_points"))));
        // Savepoints hold this name. Without a time to live of zero, one set for the whole job would drop rows.
        LinkedHashMap<String, StateTypeStrategy> state = new LinkedHashMap<>(Map.of(
                "rows",
                StateTypeStrategy.of(
                        call -> {
                            Columns columns = columnsOf(call);
                            return Optional.of(ListView.newListViewDataType(
                                    DataTypes.ROW(columns.plain(columns.all())).bridgedTo(RowData.class)));
                        },
                        Duration.ZERO)));
        return TypeInference.newBuilder()
                .staticArguments(arguments)
                // Flink ignores the class that a table argument asks for, and lets only a planned call ask in this way.
                .inputTypeStrategy(labeller == null ? InputTypeStrategies.WILDCARD : new InternalRows(RowData.class))
                .stateTypeStrategies(state)
                .outputTypeStrategy(call -> Optional.of(columnsOf(call).labelled(ownColumns(call))))
                .build();
    }

    private static Columns columnsOf(CallContext call) {
        return new Columns((RowType) call.getArgumentDataTypes().get(0).getLogicalType());
    }

    /** Those that Flink does not put in front as the partition's. */
    private int[] ownColumns(CallContext call) {
        Columns columns = columnsOf(call);
        Set<Integer> partition = Arrays.stream(
                        call.getTableSemantics(0).orElseThrow().partitionByColumns())
                .boxed()
                .collect(Collectors.toSet());
        if (!Stream.of("window_start", "window_end")
                .map(columns.type()::getFieldIndex)
                .allMatch(partition::contains)) {
            throw new ValidationException("the rows are not partitioned by their window; " + HOW);
        }
        // On any other time Flink would drop each row that is behind the watermark, though its window is open.
        // Once the call has been validated, Flink no longer shows this argument.
        int onTime = names.length + 1;
        if (onTime < call.getArgumentDataTypes().size()
                && !namesAt(call, onTime).equals(Optional.of(List.of("window_time")))) {
            throw new ValidationException("on_time is not the window's time; " + HOW);
        }
        return Arrays.stream(columns.all())
                .filter(column -> !partition.contains(column))
                .toArray();
    }

    private static Optional<List<String>> namesAt(CallContext call, int position) {
        return call.getArgumentValue(position, ColumnList.class).map(ColumnList::getNames);
    }

    @Override
    public UserDefinedFunction specialize(SpecializedContext context) {
        CallContext call = context.getCallContext();
        Map<String, List<String>> named = new HashMap<>();
        Map<String, String> values = new HashMap<>();
        Map<String, DataType> types = new HashMap<>();
        for (int position = 1; position <= names.length; position++) {
            String name = names[position - 1];
            DataType given = call.getArgumentDataTypes().get(position);
            if (Arguments.OF_COLUMNS.contains(name)) {
                namesAt(call, position).ifPresent(columns -> named.put(name, columns));
            } else {
                Arguments.literal(call, position, name).ifPresent(value -> {
                    values.put(name, value);
                    types.put(name, given.nullable());
                });
            }
        }
        LogicalType time =
                columnsOf(call).type().getTypeAt(columnsOf(call).type().getFieldIndex("window_time"));
        if (!LogicalTypeChecks.isRowtimeAttribute(time)) {
            throw new ValidationException(
                    "window_time is not an event time, so no window would close; declare a WATERMARK on the table, and "
                            + HOW);
        }
        RowType row = columnsOf(call).type();
        return new Dbscan(
                List.of(names),
                new Labeller(Arguments.of(columnsOf(call), named, values)),
                getters(row, ownColumns(call)),
                getters(row, call.getTableSemantics(0).orElseThrow().partitionByColumns()),
                types);
    }

    private static RowData.FieldGetter[] getters(RowType row, int[] columns) {
        return Arrays.stream(columns)
                .mapToObj(column -> RowData.createFieldGetter(row.getTypeAt(column), column))
                .toArray(RowData.FieldGetter[]::new);
    }

    @Override
    public void open(FunctionContext context) {
        Objects.requireNonNull(labeller).open();
        slabs = new Slabs();
        limit = new RowLimit(labeller, partitionColumns);
    }

    /** Stores a row. The arguments were taken when the query was planned, since a timer is not given them. */
    public void eval(Context context, ListView<RowData> rows, RowData input, Object... arguments) throws Exception {
        TimeContext<Long> time = context.timeContext(Long.class);
        Long watermark = time.currentWatermark();
        // Flink 2.2 drops the rows of a closed window itself; on 2.3 they would open it again.
        if (watermark != null && time.time() <= watermark) {
            return;
        }
        if (Objects.requireNonNull(limit).admits(input, rows)) {
            // It has just been read from the network, so nothing else holds it.
            rows.add(Objects.requireNonNull(slabs).pack(input));
            time.registerOnTime(time.time());
        } else {
            collect(labelled(input, Labeller.NO_LABEL));
        }
    }

    /** Emits a window. */
    public void onTimer(OnTimerContext context, ListView<RowData> rows) throws Exception {
        // RocksDB's list can be gone through only once.
        List<RowData> window = new ArrayList<>();
        rows.get().forEach(window::add);
        Objects.requireNonNull(labeller).label(window, (row, label) -> collect(labelled(row, label)));
        window.stream().findFirst().ifPresent(Objects.requireNonNull(limit)::forget);
        context.clearAllState();
    }

    /** Flat, because Flink joins two more rows to it, and each level of joins makes every field slower to read. */
    private RowData labelled(RowData row, GenericRowData label) {
        GenericRowData result = new GenericRowData(ownColumns.length + 2);
        for (int column = 0; column < ownColumns.length; column++) {
            result.setField(column, ownColumns[column].getFieldOrNull(row));
        }
        result.setField(ownColumns.length, label.getField(0));
        result.setField(ownColumns.length + 1, label.getField(1));
        return result;
    }

    @Override
    public void close() {
        Objects.requireNonNull(labeller).close();
    }
}
