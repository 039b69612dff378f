package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a job leaves behind in a TaskManager that lives on. */
class LeaksITCase {
    private static final int TIMES = 10;

    @TempDir
    Path folder;

    @Test
    void submissionsAndRestartsLeaveNoThreadAndNoClassLoader() throws Exception {
        FailingDriver driver = new FailingDriver(folder);
        driver.build();
        try (Broker broker = new Broker(folder.resolve("kafka"));
                StandaloneFlink flink = new StandaloneFlink(folder, 1, driver.environment(), true)) {
            broker.create("pings", 2);
            broker.deal("pings", 2, Pings.window(0, 20));
            String flags = broker.flags("pings") + " " + Pings.RULE + " --engine opencl --until end";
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
