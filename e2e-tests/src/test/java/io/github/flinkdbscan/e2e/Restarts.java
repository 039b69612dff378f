package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

/** Whether an embedded job has said that Flink restarted it. {@code TransactionsITCase} shows that it does say so. */
final class Restarts {
    static final String NOTICE = "warning: restarting from the last checkpoint";

    private Restarts() {}

    /** Stops the job first, since it looks for a restart only once a second and as it ends. */
    static void assertNone(InProcess job) throws InterruptedException {
        job.close();
        assertThat(job.err()).doesNotContain(NOTICE);
    }
}
