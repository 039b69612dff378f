package io.github.flinkdbscan.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.jobs.compat.LocalJob;
import io.github.flinkdbscan.operator.Total;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FinishedTasksTest {
    /** It read 70 and clustered 50, and checkpoint 4 is the last with its state. */
    private static final LocalJob.FinishedTask TASK = new LocalJob.FinishedTask(
            "first", 4, Map.of("dbscan-input-counts", "[70]", Total.POINTS.accumulator(), "50"));

    private static LocalJob.Status status(long restoredId, LocalJob.FinishedTask... finished) {
        return new LocalJob.Status(true, Map.of(), null, true, restoredId, List.of(finished), Map.of());
    }

    private static String added(FinishedTasks tasks) {
        Report report = tasks.addTo(new Report(Map.of(Total.POINTS.accumulator(), 1L)));
        return report.read() + " in, " + report.assigned() + " out, "
                + report.checkpointed().assigned() + " committed";
    }

    @Test
    void taskCountsOnlyOnceAJobIsRestoredWithoutItsState() throws IOException {
        FinishedTasks tasks = new FinishedTasks("", 0);
        assertThat(tasks.update(status(0, TASK))).isTrue();
        assertThat(tasks.update(status(0, TASK))).isFalse();
        assertThat(added(tasks)).isEqualTo("0 in, 1 out, 0 committed");
        assertThat(added(new FinishedTasks(tasks.toJson(), 4))).isEqualTo("0 in, 1 out, 0 committed");

        FinishedTasks resumed = new FinishedTasks(tasks.toJson(), 5);
        assertThat(added(resumed)).isEqualTo("70 in, 51 out, 50 committed");
        assertThat(added(new FinishedTasks(resumed.toJson(), 9))).isEqualTo(added(resumed));

        assertThat(tasks.update(status(5))).as("a restart within the run").isTrue();
        assertThat(added(tasks)).isEqualTo(added(resumed));
    }
}
