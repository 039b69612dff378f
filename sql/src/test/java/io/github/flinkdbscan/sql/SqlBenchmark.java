package io.github.flinkdbscan.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** {@code bench sql}: one window of a million rows, through {@code TUMBLE} alone and through {@code DBSCAN}, turn about. */
class SqlBenchmark {
    @RegisterExtension
    static final MiniClusterExtension FLINK = Tables.flink();

    private static final String TUMBLE = "TUMBLE(TABLE pings, DESCRIPTOR(ts), INTERVAL '1' MINUTE)";

    @Test
    void timesBoth(@TempDir Path folder) throws Exception {
        Random random = new Random(1);
        TableEnvironment tables = Tables.over(
                IntStream.range(0, 1_000_000)
                        .mapToObj(i -> new Tables.Ping(
                                "p" + i,
                                "f",
                                i / 20_000,
                                Math.rint(random.nextGaussian(52.5e6, 4e4)) / 1e6,
                                Math.rint(random.nextGaussian(13.4e6, 6e4)) / 1e6,
                                1))
                        .toList(),
                folder,
                false);
        tables.getConfig().set("parallelism.default", "1");
        tables.executeSql("CREATE FUNCTION DBSCAN AS 'io.github.flinkdbscan.sql.Dbscan'");
        tables.executeSql(
                "CREATE TABLE sink (id STRING, lat DOUBLE, lon DECIMAL(9, 6), ends TIMESTAMP(3), cluster_id INT) WITH ('connector' = 'blackhole')");
        List<String> queries = List.of(
                "SELECT id, lat, lon, window_end, 0 FROM " + TUMBLE,
                DbscanITCase.query(TUMBLE, "", "lat_lon => DESCRIPTOR(lat, lon), eps => 50, min_points => 10")
                        .replace("id, cluster_role,", "id, lat, lon, window_end,"));
        for (boolean reuse : List.of(false, true)) {
            tables.getConfig().set("pipeline.object-reuse", String.valueOf(reuse));
            time(tables, queries, reuse ? "With object reuse" : "By default");
        }
    }

    private static void time(TableEnvironment tables, List<String> queries, String title) throws Exception {
        double[][] seconds = new double[2][4];
        for (int round = 0; round < 4; round++) {
            for (int query = 0; query < 2; query++) {
                long start = System.nanoTime();
                TableResult result = tables.executeSql("INSERT INTO sink " + queries.get(query));
                result.await();
                seconds[query][round] = (System.nanoTime() - start) / 1e9;
                assertThat(result.getJobClient().orElseThrow().getJobStatus().get())
                        .isEqualTo(JobStatus.FINISHED);
            }
        }
        // The first round warms up.
        Arrays.stream(seconds).forEach(times -> Arrays.sort(times, 1, 4));
        System.out.printf(
                Locale.ROOT,
                "%s: TUMBLE %.2f s, DBSCAN %.2f s, ratio=%.2f%n",
                title,
                seconds[0][2],
                seconds[1][2],
                seconds[1][2] / seconds[0][2]);
    }
}
