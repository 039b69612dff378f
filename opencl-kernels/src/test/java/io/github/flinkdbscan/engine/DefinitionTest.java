package io.github.flinkdbscan.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.testing.BruteForce;
import io.github.flinkdbscan.engine.testing.NeedsOpenCl;
import io.github.flinkdbscan.engine.testing.Setup;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AddLifecycleHook;

/** Every engine against the definition, label for label. */
class DefinitionTest {
    @Provide
    Arbitrary<Long> seeds() {
        return Arbitraries.longs()
                .withDistribution(RandomDistribution.uniform())
                .withoutEdgeCases();
    }

    @Property(tries = 400, seed = "1", shrinking = ShrinkingMode.OFF)
    void jvmEngineFollowsTheDefinition(@ForAll("seeds") long seed) {
        int dimensions = Math.floorMod(seed, 9);
        check(dimensions == 0 ? Space.gps() : Space.sensors(dimensions), seed, Setup.JVM_FDBSCAN, Setup.JVM_DENSEBOX);
    }

    @AddLifecycleHook(NeedsOpenCl.class)
    @Property(tries = 300, seed = "2", shrinking = ShrinkingMode.OFF)
    void cpuShapeFollowsTheDefinition(@ForAll("seeds") long seed) {
        Space[] spaces = {Space.gps(), Space.sensors(1), Space.sensors(2), Space.sensors(3), Space.sensors(8)};
        check(spaces[Math.floorMod(seed, spaces.length)], seed, Setup.CPU_SHAPE_FDBSCAN, Setup.CPU_SHAPE_DENSEBOX);
    }

    @AddLifecycleHook(NeedsOpenCl.class)
    @Property(tries = 200, seed = "3", shrinking = ShrinkingMode.OFF)
    void gpuShapeFollowsTheDefinitionWithAndWithoutFloat64(@ForAll("seeds") long seed) {
        check(
                seed % 2 == 0 ? Space.gps() : Space.sensors(2),
                seed,
                Setup.GPU_SHAPE_FDBSCAN,
                Setup.GPU_SHAPE_DENSEBOX,
                Setup.GPU_SHAPE_NO_FLOAT64);
    }

    /** Too large for brute force, and large enough for many buckets and four levels. */
    @AddLifecycleHook(NeedsOpenCl.class)
    @Property(tries = 24, seed = "4", shrinking = ShrinkingMode.OFF)
    void enginesAgreeOnLargeBatches(@ForAll("seeds") long seed) {
        RandomBatch batch = RandomBatch.of(seed % 2 == 0 ? Space.gps() : Space.sensors(2), seed, 120_000);
        List<String> expected = Setup.JVM_FDBSCAN.labels(batch.points(), batch.parameters());
        for (Setup setup : List.of(
                Setup.JVM_DENSEBOX, Setup.CPU_SHAPE_FDBSCAN, Setup.CPU_SHAPE_DENSEBOX, Setup.GPU_SHAPE_DENSEBOX)) {
            assertThat(setup.labels(batch.points(), batch.parameters()).equals(expected))
                    .as(setup.name())
                    .isTrue();
        }
    }

    private static void check(Space space, long seed, Setup... setups) {
        RandomBatch batch = RandomBatch.of(space, seed, 700);
        List<String> expected = BruteForce.labels(batch.points(), batch.parameters());
        for (Setup setup : setups) {
            assertThat(setup.labels(batch.points(), batch.parameters()))
                    .as("%s, %s, %s", setup, space, batch.parameters())
                    .isEqualTo(expected);
        }
    }
}
