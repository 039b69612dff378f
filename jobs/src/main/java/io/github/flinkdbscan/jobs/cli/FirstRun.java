package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.stream.StreamJob;
import io.github.flinkdbscan.kafka.sink.EarlierRuns;
import io.github.flinkdbscan.kafka.source.JobStart;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;

/**
 * What comes before a job starts without state, in this process or on a cluster.
 *
 * @param startsOver whether the user lets it start although it has run before
 * @param announced gets the lines that were printed, so that the running job does not print them again
 */
record FirstRun(boolean startsOver, boolean fromLatest, Set<String> announced) {
    /** Why the job must not start anew, if it must not. {@code howToResume} tells the user what to do instead. */
    Optional<String> refusal(StreamJob job, String howToResume) throws IOException, InterruptedException {
        if (startsOver) {
            return Optional.empty();
        }
        return EarlierRuns.evidence(
                        job.access(),
                        job.name(),
                        job.input().name(),
                        job.topics().outputs())
                .map(evidence -> "the job '" + job.name() + "' has run before (" + evidence
                        + "), and now has no state, so it would "
                        + (fromLatest ? "skip what came meanwhile" : "write its output again") + ". " + howToResume
                        + "; or add --accept start-over");
    }

    /** Fails if the job has run before. If it is running still, that is what the user is told. */
    void requireNew(StreamJob job, String howToResume) throws IOException, InterruptedException {
        Optional<String> refusal = refusal(job, howToResume);
        if (refusal.isPresent()) {
            job.run().requireNameFree(job.access(), job.input());
            throw new IOException(refusal.get());
        }
    }

    /** The job with its delay and its first window, as the topic shows them. */
    StreamJob settle(StreamJob job) throws IOException, InterruptedException {
        JobStart start = JobStart.settle(job.access(), job.input(), job.plan(), job.rules(), fromLatest, Usage::note);
        String delay = start.rules().choice().describe();
        if (!delay.isEmpty() && announced.add(delay)) {
            Usage.note(delay);
        }
        return job.withStart(start.input(), start.rules());
    }
}
