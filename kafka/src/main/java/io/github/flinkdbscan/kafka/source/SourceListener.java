package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.kafka.time.TimeChoice;
import java.io.Serializable;
import org.apache.flink.api.common.functions.RuntimeContext;

/** Hears what one reader finds, for a status line. It is called on the reader's own thread. */
public interface SourceListener {
    /** Makes a reader's listener where that reader runs. */
    interface Factory extends Serializable {
        SourceListener open(RuntimeContext runtime);
    }

    /** Takes the job's choice of fields, in words. */
    void onFields(String description);

    /** Takes the job's delay, once it is settled. */
    void onTimeChoice(TimeChoice choice);

    /** Takes true when the reader starts, and false when it has reached the end of a bounded input. */
    void onReading(boolean reading);

    /** Takes the least delay, and the least idle timeout, under which a position would have been in time; 0 where no more was needed. */
    void onJudged(long delayNeeded, long idleTimeoutNeeded);

    /** Takes how many offsets are still to be read. */
    void onUnread(long offsets);
}
