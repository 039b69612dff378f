package io.github.flinkdbscan.jobs.flink;

import io.github.flinkdbscan.jobs.compat.LocalJob;
import io.github.flinkdbscan.jobs.report.Report;
import java.io.IOException;
import java.time.Duration;

/** Hears of an embedded job as it runs. */
public interface Observer {
    Observer NONE = new Observer() {};

    /** Before the job can have made a checkpoint. */
    default void submitting(String jobId) throws IOException {}

    /** How often {@link #status} is called. */
    default Duration period() {
        return Duration.ofSeconds(1);
    }

    /** Also as the job ends, in whatever way. */
    default void status(LocalJob.Status status) throws IOException {}

    /** About once a second. */
    default void progress(Report report) {}

    /** Flink is restarting the job from its last checkpoint. */
    default void restarting(Throwable failure) {}

    /** After Ctrl-C. */
    default void stopped(Report report) {}
}
