package io.github.flinkdbscan.operator;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.operator.testing.WindowReplay;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.function.SerializableFunction;

/** A user's own record type. */
public record Spot(String key, String id, long time, double[] at, int weight) {
    static Spot of(String id, long time, double... at) {
        return new Spot("", id, time, at, 1);
    }

    static WindowReplay<Spot> replay(List<Spot> spots) {
        return WindowReplay.of(spots, Types.POJO(Spot.class), Spot::time);
    }

    /** The values of the space's conditions follow the position in {@code at}. */
    static Dbscan.Builder<Spot> builder(Space space) {
        int axes = space.position().dimensions();
        Dbscan.Builder<Spot> builder = space.isGps()
                ? Dbscan.<Spot>gps(spot -> spot.at()[0], spot -> spot.at()[1])
                : Dbscan.sensors(
                        axes, space.conditions().isEmpty() ? Spot::at : spot -> Arrays.copyOf(spot.at(), axes));
        for (int i = 0; i < space.conditions().size(); i++) {
            Condition condition = space.conditions().get(i);
            int axis = axes + i;
            SerializableFunction<Spot, Double> value =
                    spot -> axis < spot.at().length ? Double.valueOf(spot.at()[axis]) : null;
            builder = condition.angular()
                    ? builder.withinAngle("v" + i, condition.limit(), spot -> withinOneTurn(value.apply(spot)))
                    : builder.within("v" + i, condition.limit(), value);
        }
        return builder.window(Duration.ofSeconds(10)).engine(EngineOptions.of(EngineKind.JVM));
    }

    /** The engine's random batches have angles of many turns, which the library would reject. */
    private static Double withinOneTurn(Double angle) {
        return angle == null ? null : angle % 360;
    }

    /** Runs without Kryo, and returns the sorted lines that the given output makes. */
    static List<String> lines(
            WindowReplay<Spot> replay,
            Dbscan.Builder<Spot> builder,
            Function<ClusteredStream<Spot>, DataStream<String>> output)
            throws Exception {
        return replay
                .run(input -> {
                    input.getExecutionEnvironment()
                            .configure(new Configuration().set(PipelineOptions.GENERIC_TYPES, false));
                    return output.apply(builder.build().cluster(input));
                })
                .stream()
                .sorted()
                .toList();
    }

    /** Assignments as "window key/id ROLE cluster", and rejections as "REASON id". */
    static DataStream<String> fates(ClusteredStream<Spot> result) {
        return result.assignments()
                .map(a -> a.windowStart() + " " + Objects.requireNonNullElse(a.key(), "") + "/"
                        + a.record().id() + " " + a.role() + " " + a.cluster())
                .union(result.rejections()
                        .map(r -> r.reason() + " " + r.record().id()));
    }
}
