package io.github.flinkdbscan.operator;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import java.io.Serializable;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How to cluster: one checked, immutable value. The flags, {@code Dbscan.Builder} and SQL each fill one in.
 *
 * <pre>{@code
 * ClusterSpec spec = ClusterSpec.builder(Space.gps())
 *         .set(ClusterOption.WINDOW, Windows.of(Duration.ofMinutes(1)))
 *         .set(ClusterOption.EPS, 100.0)
 *         .set(ClusterOption.MIN_POINTS, 5)
 *         .build();
 * }</pre>
 */
public final class ClusterSpec implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final double AUTO_TILE_SIZE_IN_EPS = 32;
    private static final double LEAST_GPS_TILE_METRES = 1;

    /** The values that were set, by the names of their options. */
    private final TreeMap<String, Object> given;

    // What the stages ask for with every record is worked out once.
    private final Space space;
    private final Space engineSpace;
    private final Windows windows;
    private final DbscanParameters parameters;
    private final Map<String, DbscanParameters> parametersByKey = new HashMap<>();
    private final boolean latestPerId;
    private final boolean emitsNewest;
    private final int maxPoints;
    private final double tileSize;
    private final double[] scale;

    /** Every rule about the options' values is here, or in the type of a value. */
    private ClusterSpec(Map<String, Object> values) {
        given = new TreeMap<>(values);
        space = get(ClusterOption.SPACE);
        engineSpace = checkedEngineSpace();
        windows = get(ClusterOption.WINDOW).moving(find(ClusterOption.SLIDE), find(ClusterOption.WINDOW_OFFSET));
        latestPerId = get(ClusterOption.LATEST_PER_ID);
        emitsNewest = get(ClusterOption.EMIT_NEWEST) && windows.isSliding();
        require(
                !latestPerId || !windows.isSliding() || windows.slide() >= 2,
                "latestPerId needs a slide of at least 2 ms");
        parameters = new DbscanParameters(
                get(ClusterOption.EPS), get(ClusterOption.MIN_POINTS), !get(ClusterOption.NO_BORDERS));
        get(ClusterOption.KEY_SETTINGS)
                .forEach((key, own) -> parametersByKey.put(
                        key, new DbscanParameters(own.eps(), own.minPoints(), own.borders() && parameters.borders())));
        require(parametersByKey.isEmpty() || get(ClusterOption.KEYED), "keySettings needs key(...)");
        require(
                get(ClusterOption.IDS) || !needsIds(),
                (latestPerId ? "latestPerId" : "tracking by ids") + " needs id(...)");
        require(tracking() == null || !windows.isAll(), "tracks run from window to window, so they need a window size");
        checkCrowds();
        checkAreas();
        maxPoints = get(ClusterOption.MAX_POINTS);
        require(
                maxPoints >= 1 && maxPoints <= Points.MAX_COUNT,
                "maxPoints is " + maxPoints + "; it must be in 1.." + Points.MAX_COUNT);
        tileSize = checkedTileSize();
        scale = isSet(ClusterOption.SCALE) ? checkedScale(space, get(ClusterOption.SCALE)) : new double[0];
    }

    private void checkCrowds() {
        for (ClusterOption<Duration> option : List.of(ClusterOption.TRACK_GAP, ClusterOption.ALERT_AFTER)) {
            if (isSet(option)) {
                require(tracking() != null, option + " needs track(...)");
                require(
                        !get(option).isNegative() && get(option).toDays() <= Windows.LONGEST.toDays(),
                        option + " is " + get(option) + "; it must be from 0 to 100 years");
            }
        }
        require(
                !isSet(ClusterOption.ALERT_SIZE) || isSet(ClusterOption.ALERT_AFTER),
                "alertSize needs alertAfter(...)");
        require(
                get(ClusterOption.ALERT_SIZE) >= 1,
                "alertSize is " + get(ClusterOption.ALERT_SIZE) + "; it must be at least 1");
        require(!get(ClusterOption.MEMBERS) || get(ClusterOption.IDS), "members needs id(...)");
    }

    private void checkAreas() {
        for (ClusterOption<List<Area>> option :
                List.of(ClusterOption.EXCLUDE, ClusterOption.ONLY, ClusterOption.ZONES)) {
            require(!isSet(option) || space.isGps(), option + " is for GPS points");
        }
        require(
                !isSet(ClusterOption.ONLY) || !get(ClusterOption.ONLY).isEmpty(),
                "only has no area, so it would leave out every point");
    }

    private Space checkedEngineSpace() {
        require(
                space.conditions().isEmpty(),
                "give the space of the position alone, and its conditions as within(...)");
        Space all = space;
        Set<String> names = new HashSet<>();
        for (Within within : within()) {
            require(names.add(within.name()), "there are two conditions on '" + within.name() + "'");
            all = all.within(within.condition());
        }
        return all;
    }

    /** Below the width of a halo, each point would be copied to ever more tiles. */
    private double leastTileSize(double eps) {
        return Math.max(2 * eps, space.isGps() ? LEAST_GPS_TILE_METRES : 0);
    }

    private double autoTileSize(double eps) {
        return Math.max(leastTileSize(eps), AUTO_TILE_SIZE_IN_EPS * eps);
    }

    private double checkedTileSize() {
        double eps = parameters.eps();
        double least = leastTileSize(eps);
        if (get(ClusterOption.AUTO_TILE_SIZE)) {
            return autoTileSize(eps);
        }
        Double size = find(ClusterOption.TILE_SIZE);
        require(
                size == null || (size >= least && Double.isFinite(size)),
                "a tile size of " + size + " does not work with eps " + eps + "; the smallest that works is " + least
                        + (space.isGps() ? " m" : ""));
        return size == null ? 0 : size;
    }

    /** Empty if it changes nothing. */
    static double[] checkedScale(Space space, List<Double> units) {
        require(!space.isGps(), "a scale is for sensor points; GPS points are measured in metres");
        require(
                units.size() == space.dimensions(),
                "the scale has " + units.size() + " numbers, and the points have " + space.dimensions() + " axes");
        require(
                units.stream().allMatch(unit -> unit > 0 && Double.isFinite(unit)),
                "the scale is " + units + "; each number must be positive and finite");
        return units.stream().allMatch(unit -> unit == 1)
                ? new double[0]
                : units.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    /** Starts a specification for points of this space. The window, eps and minPoints are required. */
    public static Builder builder(Space space) {
        return new Builder(Map.of()).set(ClusterOption.SPACE, space);
    }

    /** Starts another specification from this one. */
    public Builder toBuilder() {
        return new Builder(given);
    }

    /**
     * An option's value as it was set, or else its default.
     *
     * @throws IllegalArgumentException if it has neither
     */
    public <V> V get(ClusterOption<V> option) {
        V value = find(option);
        if (value == null) {
            throw new IllegalArgumentException(option + " is not set; call " + option + "(...) before build()");
        }
        return value;
    }

    /** Whether an option was given a value. */
    public boolean isSet(ClusterOption<?> option) {
        return given.containsKey(option.name());
    }

    @SuppressWarnings("unchecked") // the builder takes only values of the option's type
    private <V> @Nullable V find(ClusterOption<V> option) {
        return isSet(option) ? (V) given.get(option.name()) : option.defaultValue();
    }

    boolean isOn(String flag) {
        return Boolean.TRUE.equals(given.get(flag));
    }

    /** What the coordinates mean. */
    public Space space() {
        return space;
    }

    /** That space with the conditions, as the engine takes it. */
    public Space engineSpace() {
        return engineSpace;
    }

    /** What neighbours must meet beside eps. */
    public List<Within> within() {
        return get(ClusterOption.WITHIN);
    }

    /** The windows, with their slide and offset. */
    public Windows windows() {
        return windows;
    }

    /** What makes a cluster, as the engine takes it. */
    public DbscanParameters parameters() {
        return parameters;
    }

    /** The same for one key, which may have settings of its own. */
    public DbscanParameters parameters(String key) {
        return parametersByKey.getOrDefault(key, parameters);
    }

    /** Whether only each id's last record in a window is clustered. */
    public boolean latestPerId() {
        return latestPerId;
    }

    /** Whether windows slide, and a record is emitted only for the first that holds it. */
    public boolean emitsNewest() {
        return emitsNewest;
    }

    /** The most points in a window, or in a tile with its halo. */
    public int maxPoints() {
        return maxPoints;
    }

    /** Whether a window is spread over tiles. */
    public boolean isTiled() {
        return tileSize > 0;
    }

    /** The side of a tile, whether it was given or automatic; 0 without tiles. */
    public double tileSize() {
        return tileSize;
    }

    /** The same for one key. Its tiles follow its own eps where they are automatic, or would be too small for it. */
    public double tileSize(String key) {
        double eps = parameters(key).eps();
        return isTiled() && (get(ClusterOption.AUTO_TILE_SIZE) || tileSize < leastTileSize(eps))
                ? autoTileSize(eps)
                : tileSize;
    }

    /** How clusters are followed, or null if they are not. */
    public @Nullable Tracking tracking() {
        return find(ClusterOption.TRACK);
    }

    /** Whether the answer goes by the records' ids. */
    public boolean needsIds() {
        return latestPerId || tracking() == Tracking.IDS;
    }

    boolean isScaled() {
        return scale.length > 0;
    }

    /** A position as it is measured: divided by the scale. Without one it is the same array. */
    public double[] scaled(double[] position) {
        if (!isScaled()) {
            return position;
        }
        double[] scaled = new double[scale.length];
        Arrays.setAll(scaled, axis -> position[axis] / scale[axis]);
        return scaled;
    }

    /** Why a point can't be clustered, as a sentence, or null if it can. */
    public @Nullable String problemWith(double[] position, int weight) {
        String problem = weight < 1 ? "weight " + weight + " is below 1" : space.problemWith(position);
        if (problem != null || !isScaled()) {
            return problem;
        }
        String overflow = space.problemWith(scaled(position));
        return overflow == null ? null : "divided by its scale, " + overflow;
    }

    /** Collects the options. */
    public static final class Builder {
        private final Map<String, Object> given;

        private Builder(Map<String, Object> given) {
            this.given = new HashMap<>(given);
        }

        /** Gives an option its value. Null takes it back to its default. */
        public <V> Builder set(ClusterOption<V> option, @Nullable V value) {
            if (value == null) {
                given.remove(option.name());
            } else {
                given.put(
                        option.name(),
                        value instanceof List<?> list
                                ? List.copyOf(list)
                                : value instanceof Map<?, ?> map ? Map.copyOf(map) : value);
            }
            return this;
        }

        /**
         * Checks the options.
         *
         * @throws IllegalArgumentException naming the one that is missing or wrong
         */
        public ClusterSpec build() {
            return new ClusterSpec(given);
        }
    }
}
