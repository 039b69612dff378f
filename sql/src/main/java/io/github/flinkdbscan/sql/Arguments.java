package io.github.flinkdbscan.sql;

import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Windows;
import io.github.flinkdbscan.operator.Within;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.types.inference.CallContext;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.jspecify.annotations.Nullable;

/**
 * What a query asks for.
 *
 * @param axes the columns of the position
 * @param weight the column of the weight, if there is one
 * @param values the column of each condition
 */
record Arguments(
        ClusterSpec spec, List<Columns.Numeric> axes, Columns.@Nullable Numeric weight, List<Columns.Numeric> values)
        implements Serializable {
    static final List<String> OF_COLUMNS = List.of("lat_lon", "coordinates", "weight");
    static final List<String> OF_VALUES =
            List.of("eps", "min_points", "scale", "borders", "engine", "max_points", "conditions");

    /** Takes the arguments that were given, by name: lists of columns, and other values as text. */
    static Arguments of(Columns columns, Map<String, List<String>> named, Map<String, String> values) {
        List<String> latLon = named.get("lat_lon");
        List<String> position = latLon == null ? named.get("coordinates") : latLon;
        if (position == null || (latLon != null && (latLon.size() != 2 || named.containsKey("coordinates")))) {
            throw new ValidationException(
                    "give either lat_lon => DESCRIPTOR(lat, lon), or coordinates => DESCRIPTOR(a, b, ...) for sensor points");
        }
        List<Columns.Numeric> axes = position.stream()
                .map(name -> columns.numeric(latLon == null ? "coordinates" : "lat_lon", name))
                .toList();
        List<String> weights = named.get("weight");
        if (weights != null && weights.size() != 1) {
            throw new ValidationException("weight takes one column, and not " + weights);
        }
        Columns.Numeric weight = weights == null ? null : columns.numeric("weight", weights.get(0));
        Space space = checked("coordinates", () -> latLon == null ? Space.sensors(position.size()) : Space.gps());
        List<Within> conditions = parsed(
                values,
                "conditions",
                text -> Arrays.stream(text.split(",", -1))
                        .map(one -> Within.parse(one, name -> columns.isTime("conditions", name)))
                        .toList());
        ClusterSpec spec = specOf(space, weight != null, conditions, values);
        return new Arguments(
                spec,
                axes,
                weight,
                spec.within().stream()
                        .map(within -> columns.numericOrTime("conditions", within.name()))
                        .toList());
    }

    /** The query has its own windows, and gives the function one at a time. */
    private static ClusterSpec specOf(
            Space space, boolean weighted, @Nullable List<Within> conditions, Map<String, String> values) {
        ClusterSpec.Builder spec = ClusterSpec.builder(space)
                .set(ClusterOption.WINDOW, Windows.ALL)
                .set(ClusterOption.WEIGHTED, weighted)
                .set(ClusterOption.WITHIN, conditions)
                .set(ClusterOption.EPS, checked("eps", () -> Double.valueOf(values.getOrDefault("eps", "NULL"))))
                .set(
                        ClusterOption.MIN_POINTS,
                        checked(
                                "min_points",
                                () -> new BigDecimal(values.getOrDefault("min_points", "NULL")).intValueExact()))
                .set(ClusterOption.NO_BORDERS, parsed(values, "borders", text -> !truth(text)))
                .set(ClusterOption.ENGINE, parsed(values, "engine", Arguments::engine))
                .set(ClusterOption.MAX_POINTS, parsed(values, "max_points", Integer::valueOf))
                .set(
                        ClusterOption.SCALE,
                        parsed(
                                values,
                                "scale",
                                text -> Arrays.stream(text.split(",", -1))
                                        .map(Double::valueOf)
                                        .toList()));
        return checked("argument", spec::build);
    }

    private static boolean truth(String text) {
        if (!text.matches("(?i)true|false")) {
            throw new IllegalArgumentException("it is '" + text + "'; write TRUE or FALSE");
        }
        return Boolean.parseBoolean(text);
    }

    private static EngineOptions engine(String text) {
        return Arrays.stream(EngineKind.values())
                .filter(kind -> kind.name().equalsIgnoreCase(text))
                .findFirst()
                .map(EngineOptions::of)
                .orElseThrow(
                        () -> new IllegalArgumentException("it is '" + text + "'; write 'auto', 'opencl' or 'jvm'"));
    }

    private static <X> @Nullable X parsed(Map<String, String> values, String argument, Function<String, X> parser) {
        String text = values.get(argument);
        return text == null ? null : checked(argument, () -> parser.apply(text));
    }

    private static <X> X checked(String argument, Supplier<X> value) {
        try {
            return value.get();
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw new ValidationException("wrong " + argument + ": " + e.getMessage(), e);
        }
    }

    /** An argument's literal as text; empty if it is null or left out. */
    static Optional<String> literal(CallContext call, int position, String name) {
        if (call.isArgumentNull(position)) {
            return Optional.empty();
        }
        if (!call.isArgumentLiteral(position)) {
            throw new ValidationException(name + " must be a literal, such as 100 or 'text'");
        }
        LogicalType type = call.getArgumentDataTypes().get(position).getLogicalType();
        Class<?> form = type.is(LogicalTypeFamily.NUMERIC)
                ? BigDecimal.class
                : type.is(LogicalTypeRoot.BOOLEAN) ? Boolean.class : String.class;
        return call.getArgumentValue(position, form).map(String::valueOf);
    }
}
