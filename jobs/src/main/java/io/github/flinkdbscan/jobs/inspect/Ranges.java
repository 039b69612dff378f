package io.github.flinkdbscan.jobs.inspect;

import io.github.flinkdbscan.formats.reading.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The least and the greatest of an input's times, and of its positions on each axis. */
public final class Ranges {
    final List<DoubleSummaryStatistics> axes = new ArrayList<>();

    @Nullable
    Instant earliest;

    @Nullable
    Instant latest;

    void add(Reading reading) {
        for (int axis = 0; axis < reading.position().length; axis++) {
            if (axis == axes.size()) {
                axes.add(new DoubleSummaryStatistics());
            }
            axes.get(axis).accept(reading.position()[axis]);
        }
        Instant time = reading.time();
        if (time != null) {
            earliest = earliest == null || time.isBefore(earliest) ? time : earliest;
            latest = latest == null || time.isAfter(latest) ? time : latest;
        }
    }
}
