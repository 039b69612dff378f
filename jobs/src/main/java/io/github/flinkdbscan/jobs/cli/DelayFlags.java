package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.stream.StreamJob;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.operator.ClusterSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which of a topic's records are late or from the future. In a replay they are for a capture. */
final class DelayFlags {
    @Option(
            names = "--max-delay",
            paramLabel = "DURATION",
            description =
                    "How far out of order a topic's partition may be; a window waits this long. Default: settled from the topic, and 5s if that is in order.")
    private @Nullable String delay;

    @Option(
            names = "--max-ahead",
            paramLabel = "DURATION",
            description =
                    "Reject a topic's record whose time is more than this after it was sent, or after the records round it. Default: 1h.")
    private String ahead = "1h";

    TimeRules rules(ClusterSpec spec, long idleMillis, long from, long until) {
        TimeChoice choice = delay == null
                ? TimeChoice.OPEN
                : TimeChoice.given(Units.duration("--max-delay", delay).toMillis());
        return new TimeRules(
                        spec.windows(),
                        0,
                        idleMillis,
                        Units.duration("--max-ahead", ahead).toMillis(),
                        from,
                        until,
                        StreamJob.emptyWindows(spec))
                .with(choice);
    }
}
