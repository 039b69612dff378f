package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.compat.LocalJob;
import io.github.flinkdbscan.jobs.compat.SavedCheckpoint;
import io.github.flinkdbscan.jobs.flink.Observer;
import io.github.flinkdbscan.jobs.flink.OnExit;
import io.github.flinkdbscan.jobs.flink.StateDirectory;
import io.github.flinkdbscan.jobs.report.FinishedTasks;
import io.github.flinkdbscan.jobs.report.Report;
import io.github.flinkdbscan.jobs.report.StreamConsole;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import java.io.IOException;
import java.time.Duration;

/** Follows a {@link ResumableRun}: it keeps the state directory's notes up to date, and tells the console. */
final class RunObserver implements Observer {

    /** Half the pause between two checkpoints, so that a task that has finished is noted before the next one drops it. */
    private static final Duration WHILE_TASKS_MAY_FINISH = Duration.ofMillis(200);

    private final StateDirectory state;
    private final StreamConsole console;
    private final boolean bounded;
    private final FinishedTasks finished;
    private boolean delayNoted;

    RunObserver(StateDirectory state, StreamConsole console, boolean bounded) throws IOException {
        this.state = state;
        this.console = console;
        this.bounded = bounded;
        finished = new FinishedTasks(
                state.remember(StateDirectory.FINISHED_TASKS, ""),
                state.latest().map(SavedCheckpoint::id).orElse(0L));
        // At once, since what was settled against this checkpoint must not be settled against a later one.
        state.replace(StateDirectory.FINISHED_TASKS, finished.toJson());
    }

    @Override
    public void submitting(String jobId) throws IOException {
        state.noteJob(jobId);
    }

    @Override
    public Duration period() {
        return bounded ? WHILE_TASKS_MAY_FINISH : Observer.super.period();
    }

    @Override
    public synchronized void status(LocalJob.Status status) throws IOException {
        if (status.checkpointed()) {
            state.noteCheckpoint();
        }
        if (!delayNoted) {
            noteDelay(new Report(status.accumulators()).timeChoice());
        }
        // The tasks of a job that is being stopped finish too, but their savepoint keeps their state.
        if (bounded && !OnExit.isExiting() && finished.update(status)) {
            state.replace(StateDirectory.FINISHED_TASKS, finished.toJson());
        }
    }

    private void noteDelay(TimeChoice time) throws IOException {
        if (time.isSettled()) {
            state.replace(StateDirectory.DELAY, String.valueOf(time.delay()));
            delayNoted = true;
        }
    }

    synchronized Report whole(Report report) {
        return finished.addTo(report);
    }

    @Override
    public void progress(Report soFar) {
        console.progress(whole(soFar));
    }

    @Override
    public void restarting(Throwable failure) {
        Usage.note("warning: restarting from the last checkpoint: " + Usage.explain(failure));
    }

    @Override
    public void stopped(Report soFar) {
        console.stopped(whole(soFar));
    }
}
