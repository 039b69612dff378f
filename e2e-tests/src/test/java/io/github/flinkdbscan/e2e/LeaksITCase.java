package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a job leaves behind in a TaskManager that lives on, with Flink's usual 256 MB of metaspace and no set-up. */
class LeaksITCase {
    private static final int TIMES = 20;

    @TempDir
    Path folder;

    @Test
    void submissionsAndRestartsLeaveNoThreadAndNoClassLoader() throws Exception {
        FailingDriver driver = new FailingDriver(folder);
        driver.build();
        try (Broker broker = new Broker(folder.resolve("kafka"));
                StandaloneFlink flink = new StandaloneFlink(folder, 1, driver.environment())) {
            broker.create("pings", 2);
            broker.deal("pings", 2, Pings.window(0, 20));
            String flags =
                    broker.flags("pings") + " " + Pings.RULE + " --engine opencl --until end --accept start-over";
            for (int run = 0; run < TIMES; run++) {
                flink.awaitState(flink.submit("-p 2", flags), "FINISHED");
            }
            driver.fail();
            String job = flink.submit("-p 2", flags);
            Await.until(
                    "the restarts",
                    () -> flink.get("/jobs/" + job + "/metrics?get=numRestarts")
                                    .at("/0/value")
                                    .asInt()
                            >= TIMES);
            driver.mend();
            flink.awaitState(job, "FINISHED");
            assertThat(broker.await("pings-out", 20 * (TIMES + 1))).hasSize(20 * (TIMES + 1));

            Running jobManager = flink.processes().get(0);
            assertThat(jobManager.err()).doesNotContain("[name lease] ERROR", "would not be noticed");
            Await.until(
                    "the leases' threads to end",
                    () -> !jobManager.jcmd("Thread.print").matches("(?s).*(name lease|-running).*"));

            Running taskManager = flink.processes().get(1);
            Await.until(
                    "the job's threads to end", () -> jobThreads(taskManager).isEmpty());
            // The first job's stays, in threads of the JVM's own that it happened to start, and the last one's may.
            Await.until("the jobs' classes to be unloaded", () -> jobLoaders(taskManager) <= 2);
        }
    }

    @Test
    void sqlQueriesLeaveNoClassLoader() throws Exception {
        Tools.openCl();
        try (StandaloneFlink flink = StandaloneFlink.forSql(folder);
                Gateway gateway = new Gateway(
                        Files.createDirectory(folder.resolve("gateway")),
                        "execution.target: remote",
                        "rest.port: " + flink.restPort(),
                        "table.dml-sync: true")) {
            gateway.execute("CREATE FUNCTION DBSCAN_ARRAY AS 'io.github.flinkdbscan.sql.DbscanArray' USING JAR '"
                    + Files.copy(Product.HOME.resolve("flink-dbscan-sql.jar"), folder.resolve("ours.jar")) + "'");
            gateway.execute(
                    "CREATE TABLE points (lat DOUBLE, lon DOUBLE) WITH ('connector' = 'datagen', 'number-of-rows' = '3', 'fields.lat.min' = '1', 'fields.lat.max' = '2', 'fields.lon.min' = '1', 'fields.lon.max' = '2')");
            gateway.execute("CREATE TABLE labels (cluster_id INT) WITH ('connector' = 'print')");
            for (int run = 0; run < TIMES; run++) {
                gateway.execute(
                        "INSERT INTO labels SELECT c.cluster_id FROM points, LATERAL TABLE(DBSCAN_ARRAY(ARRAY[ROW(lat, lon)], 100, 1, 'engine', 'opencl')) AS c(a, b, cluster_id, cluster_role)");
            }

            Running taskManager = flink.processes().get(1);
            assertThat(taskManager.out().lines().filter("+I[0]"::equals)).hasSize(3 * TIMES);
            Await.until("the jobs' classes to be unloaded", () -> jobLoaders(taskManager) <= 2);
        }
    }

    private static List<String> jobThreads(Running jvm) throws Exception {
        return jvm.jcmd("Thread.print")
                .lines()
                .filter(line -> line.matches("\"(kafka-|topic probe|Source Data Fetcher).*"))
                .toList();
    }

    private static long jobLoaders(Running jvm) throws Exception {
        jvm.jcmd("GC.run");
        return jvm.jcmd("VM.classloader_stats")
                .lines()
                .filter(line -> line.contains("ChildFirstClassLoader"))
                .count();
    }
}
