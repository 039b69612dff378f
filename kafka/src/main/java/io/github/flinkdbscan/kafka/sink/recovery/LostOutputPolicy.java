package io.github.flinkdbscan.kafka.sink.recovery;

import io.github.flinkdbscan.operator.Windows;
import java.io.Serializable;
import java.time.Instant;

/**
 * What to tell, and to do, when output is missing and can't be written again.
 *
 * @param command the job's command line, without its range, name and state
 * @param name the job's name
 * @param goOn whether the user has accepted such a loss
 */
public record LostOutputPolicy(Windows windows, String command, String name, boolean goOn) implements Serializable {
    /** Names the windows that hold these times, and the command that makes them again. */
    String describe(long earliest, long latest) {
        if (earliest > latest) {
            return "They belong to no window";
        }
        Instant from = Instant.ofEpochMilli(windows.startOf(earliest));
        Instant until = Instant.ofEpochMilli(windows.end(windows.startOf(latest)));
        return "The windows from " + from + " until " + until
                + " may be missing in part or whole. "
                + (command.contains("--max-delay")
                        ? ""
                        : "Add the --max-delay that the job has printed to this command. ")
                + "This makes them again: " + command + " --name " + name
                + "-again --from " + from + " --until " + until;
    }
}
