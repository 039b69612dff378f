package io.github.flinkdbscan.jobs.inspect;

import io.github.flinkdbscan.formats.fields.Binding;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.reading.ReadResult;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Files or a topic, as {@link Inspection} needs them. */
public interface InspectedInput {
    /** The rules look at far more than they do before a run, since nobody waits for a job here. */
    int JUDGED_RECORDS = 50_000;

    /** What shows before any field is chosen. {@code fields} has an example of each. */
    record Outline(String name, String format, Map<String, String> fields) {}

    /** Gives every record, and returns the doubts that only all of them show. */
    interface Results {
        List<Doubt> readAll(Consumer<ReadResult> action) throws IOException;
    }

    /** The input as a run would read it. The binding is null if no sampled record has the fields. */
    record Surveyed(
            Outline outline,
            ReadPlan plan,
            @Nullable Binding binding,
            List<Doubt> doubts,
            Results results,
            Sources sources) {}

    Outline outline(InputOptions options) throws IOException;

    /** Throws, with the cause in words, where the fields can't be chosen. */
    Surveyed survey(InputOptions options) throws IOException;
}
