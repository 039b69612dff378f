package io.github.flinkdbscan.sql;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;

/** The columns of the rows to cluster, as a query names them. */
record Columns(RowType type) {
    private static final List<DataTypes.Field> LABEL = List.of(
            DataTypes.FIELD("cluster_id", DataTypes.INT()), DataTypes.FIELD("cluster_role", DataTypes.STRING()));

    /** Reads a number of any SQL type, or a timestamp in milliseconds, with NaN for null. */
    record Numeric(RowData.FieldGetter getter) implements Serializable {
        double of(RowData row) {
            Object value = getter.getFieldOrNull(row);
            if (value instanceof TimestampData time) {
                return (double) time.getMillisecond();
            }
            return value == null
                    ? Double.NaN
                    : value instanceof DecimalData decimal
                            ? decimal.toBigDecimal().doubleValue()
                            : ((Number) value).doubleValue();
        }
    }

    /** By name, or by number from 1. */
    private int indexOf(String argument, String name) {
        int column = type.getFieldIndex(name);
        column = column < 0 && name.matches("\\d{1,4}") ? Integer.parseInt(name) - 1 : column;
        if (column < 0 || column >= type.getFieldCount()) {
            throw new ValidationException(
                    argument + " names '" + name + "', and the columns are " + type.getFieldNames());
        }
        return column;
    }

    boolean isTime(String argument, String name) {
        return type.getTypeAt(indexOf(argument, name)).is(LogicalTypeFamily.TIMESTAMP);
    }

    Numeric numericOrTime(String argument, String name) {
        return isTime(argument, name) ? reader(indexOf(argument, name)) : numeric(argument, name);
    }

    Numeric numeric(String argument, String name) {
        int column = indexOf(argument, name);
        LogicalType found = type.getTypeAt(column);
        if (!found.is(LogicalTypeFamily.NUMERIC)) {
            throw new ValidationException(argument + " names '" + name + "', which is " + found.asSummaryString()
                    + "; make it a number first, as with TRY_CAST(" + name + " AS DOUBLE)");
        }
        return reader(column);
    }

    private Numeric reader(int column) {
        return new Numeric(RowData.createFieldGetter(type.getTypeAt(column).copy(true), column));
    }

    /** These columns as plain values, since a time attribute can't pass through a function. */
    List<DataTypes.Field> plain(int[] columns) {
        return Arrays.stream(columns)
                .mapToObj(column -> {
                    LogicalType own = type.getTypeAt(column);
                    DataType value = own.is(LogicalTypeRoot.TIMESTAMP_WITHOUT_TIME_ZONE)
                            ? DataTypes.TIMESTAMP(LogicalTypeChecks.getPrecision(own))
                            : own.is(LogicalTypeRoot.TIMESTAMP_WITH_LOCAL_TIME_ZONE)
                                    ? DataTypes.TIMESTAMP_LTZ(LogicalTypeChecks.getPrecision(own))
                                    : DataTypes.of(own);
                    return DataTypes.FIELD(
                            type.getFieldNames().get(column), own.isNullable() ? value : value.notNull());
                })
                .toList();
    }

    int[] all() {
        return IntStream.range(0, type.getFieldCount()).toArray();
    }

    /** The same, and then the label. */
    DataType labelled(int[] columns) {
        List<DataTypes.Field> fields = new ArrayList<>(plain(columns));
        for (DataTypes.Field label : LABEL) {
            if (type.getFieldIndex(label.getName()) >= 0) {
                throw new ValidationException(
                        "the rows have a column " + label.getName() + " already; rename it with AS");
            }
            fields.add(label);
        }
        return DataTypes.ROW(fields).bridgedTo(RowData.class);
    }
}
