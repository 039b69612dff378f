package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Windows;
import io.github.flinkdbscan.operator.internal.settings.Tiling;
import io.github.flinkdbscan.operator.internal.tile.TileKeys;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bench tiles}. */
@Command(
        name = "tiles",
        description =
                "Cuts a city into tiles, and reports the halos, and each stage's CPU time, busiest subtask and shuffled bytes a record.")
final class TilesBenchmark implements Callable<Integer> {
    private static final DbscanParameters PARAMETERS = new DbscanParameters(50, 10);

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "2D points in metres, as for 'bench engine'. Default: the generated city of a million.")
    private @Nullable Path file;

    @Option(names = "--tile-size", paramLabel = "METRES", description = "Default: auto.")
    private @Nullable Double size;

    @Option(
            names = "--parallelism",
            split = ",",
            paramLabel = "N",
            description = "Run the job at each of these. Default: 1,8,64.")
    private List<Integer> parallelisms = List.of(1, 8, 64);

    @Override
    public Integer call() throws Exception {
        double[] degrees = Suite.inDegrees(
                file == null
                        ? Suite.city(1_000_000)
                        : PointFile.read(file, PARAMETERS).coordinates());
        ClusterSpec spec = ClusterSpec.builder(Space.gps())
                .set(ClusterOption.WINDOW, Windows.of(StreamBenchmark.WINDOW))
                .set(ClusterOption.IDS, true)
                .set(ClusterOption.ENGINE, EngineOptions.of(EngineKind.JVM))
                .set(ClusterOption.EPS, PARAMETERS.eps())
                .set(ClusterOption.MIN_POINTS, PARAMETERS.minPoints())
                .set(ClusterOption.TILE_SIZE, size)
                .set(ClusterOption.AUTO_TILE_SIZE, size == null)
                .build();
        Tiling tiling = Tiling.of(spec);
        int count = degrees.length / 2;
        Clustering whole = new JvmEngine(Algorithm.AUTO).cluster(Points.of(Space.gps(), degrees), PARAMETERS);
        Map<Tiling.Tile, Long> loads = new HashMap<>();
        long edgeCopies = 0;
        long edgePoints = 0;
        for (int point = 0; point < count; point++) {
            double[] position = Arrays.copyOfRange(degrees, 2 * point, 2 * point + 2);
            tiling.needing(position).forEach(tile -> loads.merge(tile, 1L, Long::sum));
            int neighbouring = tiling.neighbouring(position).size();
            if (neighbouring > 1 && whole.role(point) == Role.CORE) {
                edgePoints++;
                edgeCopies += neighbouring;
            }
        }
        long copies = loads.values().stream().mapToLong(Long::longValue).sum();
        System.out.printf(
                Locale.ROOT,
                "%d points, %d tiles of %.0f m%nhalo copies        %5.1f%% of the points%nlargest tile       %5.1f%%, with its halo%nseen by the merge  %5.1f%%, as %.1f%% positions%n",
                count,
                loads.size(),
                tiling.size(),
                100.0 * (copies - count) / count,
                100.0 * Collections.max(loads.values()) / count,
                100.0 * edgePoints / count,
                100.0 * edgeCopies / count);
        for (int subtasks : new int[] {8, 64, 512}) {
            long[] load = new long[subtasks];
            int groups = KeyGroupRangeAssignment.computeDefaultMaxParallelism(subtasks);
            TileKeys keys = new TileKeys(groups);
            loads.forEach(
                    (tile, points) -> load[
                            KeyGroupRangeAssignment.assignKeyToParallelOperator(
                                    keys.of("", tiling, tile), groups, subtasks)] += points);
            long busiest = Arrays.stream(load).max().orElseThrow();
            System.out.printf(
                    Locale.ROOT,
                    "tiles of the busiest of %-3d %5.1f%%, %.2f times an even share of the points, and %.2f times the mean load%n",
                    subtasks,
                    100.0 * busiest / count,
                    (double) busiest * subtasks / count,
                    (double) busiest * subtasks / copies);
        }
        StageCosts costs = StageCosts.of(degrees, spec);
        // Once to warm up.
        costs.measure(1);
        for (int subtasks : parallelisms) {
            costs.measure(subtasks).print(subtasks);
        }
        return 0;
    }
}
