package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.Traffic;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.testing.Setup;
import io.github.flinkdbscan.engine.testing.Tools;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JoinedBatchesTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachBatchOfOneCallGetsTheLabelsThatItWouldAlone(boolean gpuShape) {
        Device device = Tools.openCl();
        LaunchShape shape = gpuShape ? LaunchShape.gpu(device) : LaunchShape.cpu(device);
        for (Space space : gpuShape
                ? List.of(RandomBatch.TIME_AND_HEADING)
                : List.of(Space.gps(), Space.sensors(8), RandomBatch.TIME_AND_HEADING)) {
            try (OpenClEngine engine = new OpenClEngine(device, shape, space, EngineOptions.of(EngineKind.OPENCL))) {
                for (int seed = 0; seed < 40; seed++) {
                    RandomBatch first = RandomBatch.of(space, seed, 300);
                    // The same points twice would merge, were batches not kept apart.
                    RandomBatch last = RandomBatch.of(space, seed + 1, 100);
                    DbscanParameters rule = first.parameters();
                    List<Request> requests = List.of(
                            new Request(first.points(), rule),
                            new Request(Points.of(space, new double[0]), rule),
                            new Request(first.points(), rule),
                            new Request(first.points(), new DbscanParameters(rule.eps() * 0.5, 1, rule.borders())),
                            new Request(first.points(), new DbscanParameters(rule.eps() * 1.7, 9, rule.borders())),
                            new Request(last.points(), seed % 2 == 0 ? rule : last.parameters()));
                    List<Points> batches =
                            requests.stream().map(Request::points).toList();
                    List<Clustering> answers = engine.clusterAll(requests);
                    for (int i = 0; i < batches.size(); i++) {
                        Clustering alone = Setup.JVM_FDBSCAN.cluster(
                                batches.get(i), requests.get(i).parameters());
                        assertThat(Labels.firstDifference(
                                        answers.get(i), alone, batches.get(i).count()))
                                .as("seed %d", seed)
                                .isNull();
                        assertThat(answers.get(i).clusterCount()).isEqualTo(alone.clusterCount());
                    }
                }
                Traffic before = engine.traffic();
                Points small = Points.of(
                        space,
                        new SplittableRandom(1)
                                .doubles(10L * space.dimensions())
                                .toArray());
                assertThat(engine.clusterAll(IntStream.range(0, 5000)
                                .mapToObj(i -> new Request(
                                        small, new DbscanParameters((space.isGps() ? 1e6 : 9) + i, 2 + i % 5)))
                                .toList()))
                        .hasSize(5000)
                        .allMatch(answer -> answer.clusterCount() == 1);
                assertThat(engine.traffic().since(before).blockingCalls()).isLessThanOrEqualTo(gpuShape ? 12 : 6);
            }
        }
    }
}
