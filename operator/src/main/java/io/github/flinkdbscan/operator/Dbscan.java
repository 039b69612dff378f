package io.github.flinkdbscan.operator;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.operator.internal.Dataflow;
import io.github.flinkdbscan.operator.internal.area.Geography;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.function.SerializableFunction;
import org.jspecify.annotations.Nullable;

/**
 * Clusters each tumbling or sliding event-time window of a stream.
 *
 * <pre>{@code
 * DataStream<Assignment<Ping>> assignments = Dbscan.gps(Ping::lat, Ping::lon)
 *         .window(Duration.ofMinutes(1))
 *         .eps(100)
 *         .minPoints(5)
 *         .build()
 *         .cluster(pings)
 *         .assignments();
 * }</pre>
 *
 * <p>The stream needs timestamps and watermarks. The functions that you give must depend on the record alone.
 *
 * @param <T> your record type
 */
public final class Dbscan<T> {
    private final Settings<T> settings;
    private final Geography geography;

    private Dbscan(Settings<T> settings, Geography geography) {
        this.settings = settings;
        this.geography = geography;
    }

    /** Starts a builder for positions in degrees, with eps in metres. */
    public static <T> Builder<T> gps(
            SerializableFunction<T, Double> latitude, SerializableFunction<T, Double> longitude) {
        return new Builder<>(Space.gps(), record -> {
            Double lat = latitude.apply(record);
            Double lon = longitude.apply(record);
            return lat == null || lon == null ? new double[0] : new double[] {lat, lon};
        });
    }

    /** Starts a builder for points of 1 to 8 Euclidean coordinates. */
    public static <T> Builder<T> sensors(int dimensions, SerializableFunction<T, double[]> coordinates) {
        return new Builder<>(Space.sensors(dimensions), coordinates);
    }

    /** Adds the operators to the stream's job. */
    public ClusteredStream<T> cluster(DataStream<T> records) {
        return new Dataflow<>(settings, geography, records, records.getType());
    }

    /**
     * Does as {@code input.process(function, type)} does, and packs the function's records into blocks, which cross the
     * shuffle at a fraction of their cost. Give the result to {@link #clusterPacked} as it is; you may set its uid, name and
     * parallelism, and take its side outputs. With the uid of a {@code process} that it replaces, it restores that one's state.
     */
    public <I> SingleOutputStreamOperator<?> pack(
            DataStream<I> input, ProcessFunction<I, T> function, TypeInformation<T> type) {
        return Dataflow.pack(settings, geography, input, function, type);
    }

    /**
     * As {@link #cluster}, for what {@link #pack} returned.
     *
     * @throws IllegalArgumentException for any other stream
     */
    public ClusteredStream<T> clusterPacked(DataStream<?> packed) {
        return Dataflow.ofPacked(settings, geography, packed);
    }

    /**
     * Collects the settings. The window, eps and minPoints are required.
     *
     * @param <T> your record type
     */
    public static final class Builder<T> {

        private final Space space;
        private final SerializableFunction<T, double[]> coordinates;
        private final Map<String, SerializableFunction<T, ? extends Number>> values = new HashMap<>();
        private List<Within> conditions = List.of();
        private ClusterSpec.Builder options;
        private @Nullable SerializableFunction<T, String> key;
        private @Nullable SerializableFunction<T, String> id;
        private @Nullable SerializableFunction<T, Integer> weight;
        private @Nullable SerializableFunction<T, T> trim;

        private String uid = "dbscan";

        private Builder(Space space, SerializableFunction<T, double[]> coordinates) {
            this.space = space;
            this.coordinates = coordinates;
            options = ClusterSpec.builder(space);
        }

        private <V> Builder<T> set(ClusterOption<V> option, @Nullable V value) {
            options.set(option, value);
            return this;
        }

        /**
         * Takes every option from a specification, in place of those that were set so far. The functions for the key, id, weight
         * and conditions stay, and are used if it says that records have those.
         */
        public Builder<T> spec(ClusterSpec spec) {
            if (!spec.space().equals(space)) {
                throw new IllegalArgumentException(
                        "the specification is for " + spec.space() + " points, and these are " + space);
            }
            options = spec.toBuilder();
            conditions = spec.within();
            return this;
        }

        /** Tumbling windows of this size, a whole number of milliseconds, aligned to the epoch. */
        public Builder<T> window(Duration size) {
            return set(ClusterOption.WINDOW, Windows.of(size));
        }

        /**
         * Starts a window this often. The size must be a multiple of it, at most a thousandfold. A record is late once its
         * first window has closed.
         */
        public Builder<T> slide(Duration step) {
            return set(ClusterOption.SLIDE, step);
        }

        /** Shifts the windows from the epoch: by five hours, a day starts at midnight in UTC-5. */
        public Builder<T> windowOffset(Duration shift) {
            return set(ClusterOption.WINDOW_OFFSET, shift);
        }

        /** Emits each record once, with its label in the first window that holds it. Summaries still cover whole windows. */
        public Builder<T> emitNewest() {
            return set(ClusterOption.EMIT_NEWEST, true);
        }

        /**
         * Gives each sensor axis the difference that counts as 1. Eps, radii and tiles are then in these units; centroids
         * and bounds stay in your own.
         */
        public Builder<T> scale(double... units) {
            List<Double> scale = Arrays.stream(units).boxed().toList();
            ClusterSpec.checkedScale(space, scale);
            return set(ClusterOption.SCALE, scale);
        }

        /** One window that closes at the end of a bounded input. Records then need no timestamps. */
        public Builder<T> windowAll() {
            return set(ClusterOption.WINDOW, Windows.ALL);
        }

        /** The greatest distance between neighbours; metres for GPS. */
        public Builder<T> eps(double distance) {
            return set(ClusterOption.EPS, distance);
        }

        /** The neighbours, or their summed weight, that make a point core; the point itself counts. */
        public Builder<T> minPoints(int count) {
            return set(ClusterOption.MIN_POINTS, count);
        }

        /** DBSCAN*: every point that is not core is noise. */
        public Builder<T> noBorders() {
            return set(ClusterOption.NO_BORDERS, true);
        }

        /**
         * Neighbours must also be at most this far apart in time. There may be four conditions in all.
         *
         * @param epochMillis a record's event time; the stream's timestamps are not stored with the records
         */
        public Builder<T> withinTime(Duration limit, SerializableFunction<T, Long> epochMillis) {
            return within(new Within(Within.TIME, Condition.difference((double) limit.toMillis())), epochMillis);
        }

        /** Neighbours must also differ by at most this much in a value, such as a speed. A record whose value is null is rejected. */
        public Builder<T> within(String name, double limit, SerializableFunction<T, Double> value) {
            return within(new Within(name, Condition.difference(limit)), value);
        }

        private Builder<T> within(Within within, SerializableFunction<T, ? extends Number> value) {
            values.put(within.name(), value);
            conditions = Stream.concat(conditions.stream(), Stream.of(within)).toList();
            return set(ClusterOption.WITHIN, conditions);
        }

        /** The same for degrees that wrap, such as a heading: 350 and 10 are 20 apart. A record with a value outside -360..360 is rejected. */
        public Builder<T> withinAngle(String name, double degrees, SerializableFunction<T, Double> value) {
            return within(new Within(name, Condition.angle(degrees)), value);
        }

        /** Gives some keys an eps and minPoints of their own. The others have those of this builder. */
        public Builder<T> keySettings(Map<String, DbscanParameters> byKey) {
            return set(ClusterOption.KEY_SETTINGS, byKey);
        }

        /** Clusters each key alone. A null key counts as the empty one. */
        public Builder<T> key(SerializableFunction<T, String> field) {
            key = field;
            return set(ClusterOption.KEYED, field != null);
        }

        /** Names the vehicle or sensor of a record, for {@link #latestPerId}, summaries and tracks. */
        public Builder<T> id(SerializableFunction<T, String> field) {
            id = field;
            return set(ClusterOption.IDS, field != null);
        }

        /** Gives each record a weight from 1. */
        public Builder<T> weight(SerializableFunction<T, Integer> field) {
            weight = field;
            return set(ClusterOption.WEIGHTED, field != null);
        }

        /** Clusters only each id's last record in a window. Of two at one time, the greater when serialized wins. */
        public Builder<T> latestPerId() {
            return set(ClusterOption.LATEST_PER_ID, true);
        }

        /** Gives summaries a track that lasts from window to window. */
        public Builder<T> track(Tracking by) {
            return set(ClusterOption.TRACK, by);
        }

        /** Lets a track that is missing for up to this long go on under its id. By default one window without it ends it. */
        public Builder<T> trackGap(Duration gap) {
            return set(ClusterOption.TRACK_GAP, gap);
        }

        /** Raises an {@link Alert} in the first window that ends at least this long after a track began. */
        public Builder<T> alertAfter(Duration age) {
            return set(ClusterOption.ALERT_AFTER, age);
        }

        /** Waits with the alert until the cluster also has this many ids; without ids, this many points. */
        public Builder<T> alertSize(int members) {
            return set(ClusterOption.ALERT_SIZE, members);
        }

        /** Lists each cluster's ids in its summary and alerts. */
        public Builder<T> members() {
            return set(ClusterOption.MEMBERS, true);
        }

        /** Leaves out the records in these areas, after {@link #latestPerId} has chosen, and counts them as {@link Total#EXCLUDED}. */
        public Builder<T> exclude(List<Area> areas) {
            return set(ClusterOption.EXCLUDE, areas);
        }

        /** Likewise for the records that are in none of these. */
        public Builder<T> only(List<Area> areas) {
            return set(ClusterOption.ONLY, areas);
        }

        /** Gives each summary and alert the name of the smallest of these areas that holds its centroid. */
        public Builder<T> zones(List<Area> areas) {
            return set(ClusterOption.ZONES, areas);
        }

        /** Spreads each window over subtasks in tiles of this side, at least twice eps. The answer is the same. */
        public Builder<T> tileSize(double distance) {
            return set(ClusterOption.TILE_SIZE, distance).set(ClusterOption.AUTO_TILE_SIZE, false);
        }

        /** Tiles with a side of 32 times eps, whose halos add about a quarter to the points. */
        public Builder<T> autoTileSize() {
            return set(ClusterOption.AUTO_TILE_SIZE, true);
        }

        /** Refuses a window with more points than this, or with a tile that has. The default is ten million. */
        public Builder<T> maxPoints(int count) {
            return set(ClusterOption.MAX_POINTS, count);
        }

        /**
         * Makes each accepted record smaller before it is stored, and so in the outputs too. It must keep the position, key, id,
         * weight and the values of conditions.
         */
        public Builder<T> trim(SerializableFunction<T, T> function) {
            trim = function;
            return this;
        }

        /** Chooses the engine. The default is {@link EngineKind#AUTO}. */
        public Builder<T> engine(EngineOptions choice) {
            return set(ClusterOption.ENGINE, choice);
        }

        /** Starts every operator's uid and name. Needed only if one job clusters twice; the default is "dbscan". */
        public Builder<T> uid(String prefix) {
            uid = prefix;
            return this;
        }

        /**
         * Checks the settings.
         *
         * @throws IllegalArgumentException naming the one that is missing or wrong
         */
        public Dbscan<T> build() {
            ClusterSpec spec = options.build();
            return new Dbscan<>(
                    new Settings<>(
                            uid,
                            new RecordFields<>(
                                    Geography.without(spec),
                                    coordinates,
                                    spec.within().stream()
                                            .<SerializableFunction<T, ? extends Number>>map(this::valueOf)
                                            .toList(),
                                    used(spec, ClusterOption.KEYED, key),
                                    used(spec, ClusterOption.IDS, id),
                                    used(spec, ClusterOption.WEIGHTED, weight),
                                    trim)),
                    Geography.of(spec));
        }

        private SerializableFunction<T, ? extends Number> valueOf(Within within) {
            SerializableFunction<T, ? extends Number> value = values.get(within.name());
            if (value == null) {
                throw new IllegalArgumentException("the specification needs within(\"" + within.name() + "\", ...)");
            }
            return value;
        }

        /** The function that reads a field, if the specification says that records have it. */
        private static <F> @Nullable F used(ClusterSpec spec, ClusterOption<Boolean> field, @Nullable F function) {
            if (spec.get(field) && function == null) {
                throw new IllegalArgumentException("the specification needs " + field + "(...)");
            }
            return spec.get(field) ? function : null;
        }
    }
}
