package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.operator.internal.settings.StoredOptions;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The table of options, and the texts that stored state holds. */
public class ClusterOptionTest {
    private static final List<Area> TRIANGLE = List.of(Area.of("a", new double[][] {{0, 0}, {1, 0}, {0, 1}}));

    /** For each option, a value other than that of {@link #base}. A new option must be added here. */
    private static final Map<ClusterOption<?>, Object> OTHER_VALUES = Map.ofEntries(
            Map.entry(ClusterOption.WINDOW, Windows.of(Duration.ofSeconds(20))),
            Map.entry(ClusterOption.SLIDE, Duration.ofSeconds(2)),
            Map.entry(ClusterOption.WINDOW_OFFSET, Duration.ofSeconds(1)),
            Map.entry(ClusterOption.SPACE, Space.sensors(2)),
            Map.entry(ClusterOption.KEYED, true),
            Map.entry(ClusterOption.WEIGHTED, true),
            Map.entry(ClusterOption.LATEST_PER_ID, true),
            Map.entry(ClusterOption.TILE_SIZE, 50.0),
            Map.entry(ClusterOption.AUTO_TILE_SIZE, true),
            Map.entry(ClusterOption.EPS, 2.0),
            Map.entry(ClusterOption.MIN_POINTS, 7),
            Map.entry(ClusterOption.NO_BORDERS, true),
            Map.entry(ClusterOption.SCALE, List.of(0.5)),
            Map.entry(
                    ClusterOption.WITHIN,
                    List.of(
                            new Within(Within.TIME, Condition.difference(500)),
                            new Within("COG", Condition.angle(30)))),
            Map.entry(
                    ClusterOption.KEY_SETTINGS,
                    Map.of("b", new DbscanParameters(0.1, 3), "a", new DbscanParameters(3, 2))),
            Map.entry(ClusterOption.MAX_POINTS, 99),
            Map.entry(ClusterOption.EMIT_NEWEST, true),
            Map.entry(ClusterOption.IDS, false),
            Map.entry(ClusterOption.TRACK_GAP, Duration.ofMinutes(2)),
            Map.entry(ClusterOption.ALERT_AFTER, Duration.ofMinutes(10)),
            Map.entry(ClusterOption.ALERT_SIZE, 6),
            Map.entry(ClusterOption.MEMBERS, true),
            Map.entry(ClusterOption.EXCLUDE, TRIANGLE),
            Map.entry(ClusterOption.ONLY, TRIANGLE),
            Map.entry(ClusterOption.ZONES, TRIANGLE),
            Map.entry(ClusterOption.TRACK, Tracking.SPACE),
            Map.entry(ClusterOption.ENGINE, EngineOptions.of(EngineKind.JVM)));

    /** Sliding windows of points on a line. */
    public static ClusterSpec.Builder base() {
        return ClusterSpec.builder(Space.sensors(1))
                .set(ClusterOption.WINDOW, Windows.of(Duration.ofSeconds(10)))
                .set(ClusterOption.SLIDE, Duration.ofSeconds(5))
                .set(ClusterOption.EPS, 1.0)
                .set(ClusterOption.MIN_POINTS, 2)
                .set(ClusterOption.IDS, true);
    }

    /** With whatever else an option needs. */
    public static ClusterSpec readyFor(ClusterSpec spec, ClusterOption<?> option) {
        return switch (option.name()) {
            case "keySettings" -> changed(spec, ClusterOption.KEYED);
            case "trackGap", "alertAfter" -> changed(spec, ClusterOption.TRACK);
            case "alertSize" -> changed(changed(spec, ClusterOption.TRACK), ClusterOption.ALERT_AFTER);
            case "exclude", "only", "zones" ->
                spec.toBuilder().set(ClusterOption.SPACE, Space.gps()).build();
            default -> spec;
        };
    }

    /** The same with one option changed. */
    @SuppressWarnings("unchecked")
    public static <V> ClusterSpec changed(ClusterSpec spec, ClusterOption<V> option) {
        assertThat(OTHER_VALUES).containsKey(option);
        return spec.toBuilder().set(option, (V) OTHER_VALUES.get(option)).build();
    }

    @Test
    void everyConstantIsInTheTableUnderANameOfItsOwn() throws IllegalAccessException {
        List<Object> constants = new ArrayList<>();
        for (Field field : ClusterOption.class.getFields()) {
            constants.add(field.get(null));
        }
        assertThat(constants).containsExactlyInAnyOrderElementsOf(ClusterOption.values());
        assertThat(ClusterOption.values()).extracting(ClusterOption::name).doesNotHaveDuplicates();
        assertThat(ClusterOption.values()).extracting(ClusterOption::onRestore).doesNotContainNull();
    }

    /** A setting that went round the table would never be checked at a restore. */
    @Test
    void everyMethodOfTheBuilderSetsAnOptionThatDeclaresWhatARestoreMayDo() {
        Set<String> noOptions = Set.of("build", "spec", "uid", "trim", "windowAll", "withinTime", "withinAngle");
        List<String> methods = Arrays.stream(Dbscan.Builder.class.getMethods())
                .filter(method -> method.getDeclaringClass() == Dbscan.Builder.class)
                .map(Method::getName)
                .filter(name -> !noOptions.contains(name))
                .toList();
        assertThat(methods)
                .containsExactlyInAnyOrderElementsOf(ClusterOption.values().stream()
                        .filter(option -> option != ClusterOption.SPACE)
                        .map(ClusterOption::name)
                        .toList());
    }

    /** These are the texts of release 0.2.0 and, with "tiles of", of 0.1.0. */
    @Test
    void storedTextsNeverChange() {
        ClusterSpec plain = ClusterSpec.builder(Space.gps())
                .set(ClusterOption.WINDOW, Windows.ALL)
                .set(ClusterOption.EPS, 0.1)
                .set(ClusterOption.MIN_POINTS, 5)
                .build();
        assertThat(StoredOptions.fixed(plain)).isEqualTo("window all, GPS points");
        assertThat(StoredOptions.perWindow(plain)).isEqualTo("eps 0.1, minPoints 5, maxPoints 10000000");

        ClusterSpec everything = base().build();
        Set<ClusterOption<?>> later = Set.of(
                ClusterOption.WITHIN,
                ClusterOption.KEY_SETTINGS,
                ClusterOption.TRACK_GAP,
                ClusterOption.ALERT_AFTER,
                ClusterOption.ALERT_SIZE,
                ClusterOption.EXCLUDE,
                ClusterOption.ONLY,
                ClusterOption.ZONES);
        for (ClusterOption<?> option : ClusterOption.values()) {
            everything = option == ClusterOption.SPACE || option == ClusterOption.IDS || later.contains(option)
                    ? everything
                    : changed(everything, option);
        }
        String layout =
                "window 20000 ms, slide 2000 ms, offset 1000 ms, 1D points, keyed, weighted, latest per id, %s for eps 2, minPoints 7, no borders, scale 0.5";
        assertThat(StoredOptions.fixed(everything)).isEqualTo(layout.formatted("spread tiles of 64"));
        assertThat(StoredOptions.fixedInFormat1(everything)).isEqualTo(layout.formatted("tiles of 80"));
        assertThat(StoredOptions.perWindow(everything))
                .isEqualTo("eps 2, minPoints 7, no borders, scale 0.5, maxPoints 99, emit newest");
        assertThat(ClusterOption.WITHIN.phrase(changed(everything, ClusterOption.WITHIN)))
                .isEqualTo("within time=500ms, within COG=30deg");
        assertThat(ClusterOption.KEY_SETTINGS.phrase(changed(everything, ClusterOption.KEY_SETTINGS)))
                .isEqualTo("key settings 4f14a82c for 2 keys");
        ClusterSpec alerting = changed(
                changed(readyFor(everything, ClusterOption.ALERT_SIZE), ClusterOption.ALERT_SIZE),
                ClusterOption.TRACK_GAP);
        assertThat(StoredOptions.perWindow(alerting))
                .endsWith("emit newest, track gap 120000 ms, alert after 600000 ms, alert size 6");
    }

    @Test
    void specificationDoesNotFollowItsBuilderOrAListThatItWasGiven() {
        List<Double> scale = new ArrayList<>(List.of(2.0));
        ClusterSpec.Builder builder = base().set(ClusterOption.SCALE, scale);
        ClusterSpec spec = builder.build();
        scale.set(0, 4.0);
        builder.set(ClusterOption.MIN_POINTS, 9);
        assertThat(spec.get(ClusterOption.SCALE)).containsExactly(2.0);
        assertThat(spec.get(ClusterOption.MIN_POINTS)).isEqualTo(2);
        assertThat(spec.scaled(new double[] {6})).containsExactly(3);
    }

    @Test
    void builderTakesASpecificationOnlyWithTheFunctionsThatItNeeds() {
        Dbscan.Builder<Spot> line = Spot.builder(Space.sensors(1)).id(Spot::id);
        ClusterSpec keyed = changed(base().build(), ClusterOption.KEYED);
        assertThatThrownBy(() -> line.spec(keyed).build()).hasMessage("the specification needs key(...)");
        assertThatThrownBy(() -> Spot.builder(Space.gps()).spec(keyed)).hasMessageContaining("is for 1D points");
        assertThat(line.key(Spot::key).spec(keyed).build()).isNotNull();
    }
}
