package io.github.flinkdbscan.sql;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Within;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.jspecify.annotations.Nullable;

/** Labels one group of rows at a time, by the arguments of a query. */
final class Labeller implements Serializable, AutoCloseable {
    private static final long serialVersionUID = 1L;

    static final GenericRowData NO_LABEL = new GenericRowData(2);
    private static final Map<Role, StringData> ROLES = Map.of(
            Role.CORE,
            StringData.fromString("core"),
            Role.BORDER,
            StringData.fromString("border"),
            Role.NOISE,
            StringData.fromString("noise"));

    private final Arguments arguments;
    private transient @Nullable DbscanEngine engine;

    Labeller(Arguments arguments) {
        this.arguments = arguments;
    }

    void open() {
        engine = DbscanEngine.open(
                arguments.spec().engineSpace(), arguments.spec().get(ClusterOption.ENGINE));
    }

    int maxPoints() {
        return arguments.spec().maxPoints();
    }

    /** Fails the query for good if a window has this many rows to cluster. Null labels would hide the largest crowds. */
    void requireWithinLimit(long points) {
        if (points > maxPoints()) {
            throw new SuppressRestartsException(new IllegalStateException("a window has more than max_points, which is "
                    + maxPoints() + "; raise max_points, shorten the window, or partition by a key"));
        }
    }

    boolean isUsable(RowData row) {
        return read(row, new double[arguments.axes().size()]) > 0;
    }

    /** Fills in a row's position, and returns its weight, or 0 if it can't be clustered. */
    private int read(RowData row, double[] position) {
        for (int axis = 0; axis < position.length; axis++) {
            position[axis] = arguments.axes().get(axis).of(row);
        }
        for (int i = 0; i < arguments.values().size(); i++) {
            Within within = arguments.spec().within().get(i);
            if (within.problemWith(arguments.values().get(i).of(row)) != null) {
                return 0;
            }
        }
        double weight = arguments.weight() == null ? 1 : arguments.weight().of(row);
        return weight % 1 == 0 && arguments.spec().problemWith(position, (int) weight) == null ? (int) weight : 0;
    }

    /** Gives each row with its label, which is null if the row can't be clustered. It goes through the rows twice. */
    void label(Iterable<RowData> rows, BiConsumer<RowData, GenericRowData> out) {
        ClusterSpec spec = arguments.spec();

        Columns.Numeric weight = arguments.weight();
        DoubleStream.Builder coordinates = DoubleStream.builder();
        IntStream.Builder weights = IntStream.builder();
        BitSet usable = new BitSet();
        double[] position = new double[arguments.axes().size()];
        int seen = 0;
        int count = 0;
        for (RowData row : rows) {
            int own = read(row, position);
            if (own > 0) {
                requireWithinLimit(++count);
                usable.set(seen);
                weights.add(own);
                for (double coordinate : spec.scaled(position)) {
                    coordinates.add(coordinate);
                }
                arguments.values().forEach(value -> coordinates.add(value.of(row)));
            }
            seen++;
        }

        Clustering labels = Objects.requireNonNull(engine)
                .cluster(
                        Points.of(
                                spec.engineSpace(),
                                coordinates.build().toArray(),
                                weight == null ? null : weights.build().toArray()),
                        spec.parameters());
        int index = 0;
        int point = 0;
        for (RowData row : rows) {
            out.accept(
                    row,
                    usable.get(index++)
                            ? GenericRowData.of(labels.cluster(point), ROLES.get(labels.role(point++)))
                            : NO_LABEL);
        }
    }

    @Override
    public void close() {
        if (engine != null) {
            engine.close();
        }
    }
}
