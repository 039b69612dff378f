package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.internal.opencl.Device;
import io.github.flinkdbscan.engine.internal.opencl.OpenClEngine;
import io.github.flinkdbscan.engine.internal.pieces.PiecewiseEngine;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes one group of batches through a device in each way that a job may, and compares the labels with the JVM engine's. */
final class Comparison implements AutoCloseable {
    /** From this size many work-groups run at once, so a batch is repeated. */
    private static final int LARGE = 50_000;

    private static final int MOST_SMALL_POINTS = 3_000;
    private static final int MOST_LARGE_POINTS = 200_000;
    private static final int LARGE_ONE_IN = 10;

    /**
     * What was compared.
     *
     * @param inFloat64 the calls to the device that took the float64 filter
     * @param onJvm the batches that the engine handed to the JVM, as it does if they need float64 and the device has none
     * @param failure the first wrong label or error of the device, or null
     */
    record Result(
            long batches,
            long labels,
            long inFloat64,
            long inPieces,
            long onJvm,
            @Nullable String failure) {
        /** False if the device did none of the work. */
        boolean checkedAny() {
            return onJvm < batches;
        }

        Result plus(Result other) {
            return new Result(
                    batches + other.batches,
                    labels + other.labels,
                    inFloat64 + other.inFloat64,
                    inPieces + other.inPieces,
                    onJvm + other.onJvm,
                    failure == null ? other.failure : failure);
        }
    }

    private record Use(Space space, Algorithm algorithm) {}

    private final Device device;
    private final int repeats;

    /** They are bare, since the wrappers that a job has would try a failed call another way, and so hide the failure. */
    private final Map<Use, OpenClEngine> engines = new HashMap<>();

    private long batches;
    private long labels;
    private long inPieces;
    private long onJvm;

    private Comparison(Device device, int repeats) {
        this.device = device;
        this.repeats = repeats;
    }

    static Result run(Device device, int repeats, Consumer<Comparison> group) {
        try (Comparison comparison = new Comparison(device, repeats)) {
            try {
                group.accept(comparison);
                return comparison.result(null);
            } catch (EngineException | IllegalStateException e) {
                return comparison.result(Objects.requireNonNullElse(e.getMessage(), e.toString()));
            }
        }
    }

    void ofOne(String name, Request batch) {
        repeat(engine(batch, Algorithm.AUTO), batch, new RightLabels(name, batch));
    }

    RightLabels ofBothAlgorithms(String name, Request batch) {
        RightLabels right = new RightLabels(name, batch);
        repeat(engine(batch, Algorithm.FDBSCAN), batch, right);
        repeat(engine(batch, Algorithm.DENSEBOX), batch, right);
        return right;
    }

    void ofRandomBatches(Space space, long firstSeed, int count) {
        for (int number = 0; number < count; number++) {
            long seed = firstSeed + number;
            RandomBatch random =
                    RandomBatch.of(space, seed, seed % LARGE_ONE_IN == 0 ? MOST_LARGE_POINTS : MOST_SMALL_POINTS);
            Request batch = new Request(random.points(), random.parameters());
            RightLabels right = ofBothAlgorithms("seed " + seed, batch);
            asKeys("seed " + seed, batch, right);
            inPieces(batch, right);
        }
    }

    /** Beside itself under another rule, as two keys of one window go to the device. Their points must not meet. */
    private void asKeys(String name, Request batch, RightLabels right) {
        DbscanParameters rule = batch.parameters();
        Request other = new Request(batch.points(), new DbscanParameters(rule.eps() / 2, 3, rule.borders()));
        List<Clustering> answers = engine(batch, Algorithm.DENSEBOX).clusterAll(List.of(other, batch));
        compare(other, answers.get(0), new RightLabels(name + " at half its eps", other));
        compare(batch, answers.get(1), right);
    }

    /** As on a device that holds a third of the batch. */
    private void inPieces(Request batch, RightLabels right) {
        Engine pieces = new PiecewiseEngine(engine(batch, Algorithm.DENSEBOX), points -> points.count() / 3);
        try {
            compare(batch, pieces.cluster(batch.points(), batch.parameters()), right);
            inPieces++;
        } catch (EngineException e) {
            // Many random batches are one heap, for which a refusal is the right answer.
            if (!String.valueOf(e.getMessage()).contains(PiecewiseEngine.TOO_DENSE)) {
                throw e;
            }
        }
    }

    private void repeat(OpenClEngine engine, Request batch, RightLabels right) {
        Engine ofAnySize = new PiecewiseEngine(engine, engine::capacity);
        for (int run = 0; run < (batch.points().count() >= LARGE ? repeats : 1); run++) {
            compare(batch, ofAnySize.cluster(batch.points(), batch.parameters()), right);
        }
    }

    private void compare(Request batch, Clustering answer, RightLabels right) {
        right.require(answer);
        batches++;
        labels += batch.points().count();
        onJvm += answer.device().equals(EngineKind.JVM.name()) ? 1 : 0;
    }

    private OpenClEngine engine(Request batch, Algorithm algorithm) {
        return engines.computeIfAbsent(
                new Use(batch.points().space(), algorithm),
                use -> new OpenClEngine(
                        device, use.space, EngineOptions.of(EngineKind.OPENCL).withAlgorithm(algorithm)));
    }

    private Result result(@Nullable String failure) {
        long inFloat64 = engines.values().stream()
                .mapToLong(engine -> engine.traffic().float64Batches())
                .sum();
        return new Result(batches, labels, inFloat64, inPieces, onJvm, failure);
    }

    @Override
    public void close() {
        engines.values().forEach(Engine::close);
    }
}
