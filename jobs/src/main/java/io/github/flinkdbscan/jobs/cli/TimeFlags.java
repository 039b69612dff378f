package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.value.TimeParser;
import io.github.flinkdbscan.formats.value.TimeStyle;
import io.github.flinkdbscan.kafka.source.Stop;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.kafka.time.TimeSample;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Windows;
import java.time.ZoneId;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say which part of a topic to read, and when its windows close. */
final class TimeFlags {
    @Option(
            names = "--from",
            paramLabel = "earliest|latest|TIME",
            description =
                    "Where to start: a TIME is an event time, and its whole window is included. Default: earliest.")
    private String from = "earliest";

    @Option(
            names = "--until",
            paramLabel = "end|TIME",
            description =
                    "Stop at the topic's present end, or with the last window that starts before TIME. Default: never.")
    private @Nullable String until;

    @Mixin
    private DelayFlags delays;

    @Option(
            names = "--idle-timeout",
            paramLabel = "DURATION",
            description =
                    "After this silence a partition holds no window open, and a whole topic closes those that are past. Default: 15s.")
    private String idle = "15s";

    TimeRules rules(ClusterSpec spec, ZoneId zone) {
        Windows windows = spec.windows();
        long first = from.matches("earliest|latest")
                ? Long.MIN_VALUE
                : windows.shownStart(windows.startOf(time("--from", from, zone)));
        long last = until == null || until.equals("end")
                ? Long.MAX_VALUE
                : windows.end(windows.startOf(time("--until", until, zone) - 1));
        if (first != Long.MIN_VALUE && first + windows.size() > last) {
            throw new IllegalArgumentException("--from " + from + " is not before --until " + until);
        }
        long idleMillis = Units.duration("--idle-timeout", idle).toMillis();
        if (idleMillis < 1000) {
            throw new IllegalArgumentException("--idle-timeout " + idle + " is below the least of 1s");
        }
        return delays.rules(spec, idleMillis, first, last);
    }

    /** No record that is accepted was sent more than --max-ahead before its own time. */
    OffsetSpec start(TimeRules rules) {
        return isFromLatest()
                ? OffsetSpec.latest()
                : rules.from() > rules.ahead()
                        ? OffsetSpec.forTimestamp(rules.from() - rules.ahead())
                        : OffsetSpec.earliest();
    }

    boolean isFromLatest() {
        return from.equals("latest");
    }

    boolean hasEnd() {
        return until != null;
    }

    String range() {
        return "--from " + from + (until == null ? "" : " --until " + until);
    }

    Stop stop(TimeRules rules) {
        if (until == null) {
            return Stop.NEVER;
        }
        return until.equals("end") || rules.until() + longestDelay(rules) < System.currentTimeMillis()
                ? Stop.AT_END
                : Stop.AT_TIME;
    }

    /** A delay that is still to be settled may come to the better part of an hour. */
    private static long longestDelay(TimeRules rules) {
        return rules.choice().isSettled() ? rules.delay() : TimeSample.LONGEST_DELAY;
    }

    private static long time(String option, String text, ZoneId zone) {
        try {
            return new TimeParser(TimeStyle.in(zone)).parse(text).toEpochMilli();
        } catch (BadRecord e) {
            throw new IllegalArgumentException(
                    option + " '" + text + "' is neither " + (option.equals("--from") ? "earliest, latest" : "end")
                            + " nor a time such as 2026-03-01T08:00:00Z",
                    e);
        }
    }
}
