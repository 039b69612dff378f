package io.github.flinkdbscan.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs on every Flink, so it names no class that only the newer ones have. */
class DbscanArrayITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = Tables.flink();

    private static final String QUERY = """
            SELECT c.id, c.cluster_role, c.cluster_id
            FROM (SELECT window_start, ARRAY_AGG(ROW(lat, lon, id)) AS points
                  FROM TABLE(TUMBLE(TABLE pings, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
                  GROUP BY window_start, window_end),
              LATERAL TABLE(DBSCAN_ARRAY(points, %s)) AS c(lat, lon, id, cluster_id, cluster_role)""";

    @TempDir
    Path folder;

    private List<String> run(boolean batch, String arguments) throws Exception {
        TableEnvironment tables = Tables.over(Tables.pings(), folder, batch);
        tables.executeSql("CREATE FUNCTION DBSCAN_ARRAY AS 'io.github.flinkdbscan.sql.DbscanArray'");
        return Tables.rows(tables, QUERY.formatted(arguments));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void labelsAFileInBatchAndAsAStream(boolean batch) throws Exception {
        assertThat(run(batch, "100.5, 4, 'borders', " + batch))
                .isEqualTo(Tables.expected(
                        Tables.byMinute(Tables.pings()), Tables::gps, new DbscanParameters(100.5, 4, batch)));
    }

    @Test
    void conditionsNameFieldsByNumber() throws Exception {
        Space space = Space.gps().within(Condition.difference(0.0005));

        assertThat(run(true, "150, 4, 'conditions', '2=0.0005'"))
                .isEqualTo(Tables.expected(
                        Tables.byMinute(Tables.pings()),
                        pings -> Points.of(
                                space,
                                pings.stream()
                                        .flatMapToDouble(ping -> DoubleStream.of(ping.lat(), ping.lon(), ping.lon()))
                                        .toArray()),
                        new DbscanParameters(150, 4)));
    }

    @Test
    void wrongArgumentsAreNamed() {
        assertThatThrownBy(() -> run(true, "100, 4, 'lat_lon', '1,3'")).hasStackTraceContaining("TRY_CAST");
        assertThatThrownBy(() -> run(true, "100, 4, 'colour', 'red'"))
                .hasStackTraceContaining("'colour' is given twice, or is none of");
    }
}
