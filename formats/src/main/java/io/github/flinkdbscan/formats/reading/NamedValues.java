package io.github.flinkdbscan.formats.reading;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values by which a reading's neighbours are limited. They carry their names, since a restore may ask for others. */
@SuppressWarnings("ArrayRecordComponent")
public record NamedValues(List<String> names, double[] numbers) {
    public static final NamedValues NONE = new NamedValues(List.of(), new double[0]);

    public boolean isEmpty() {
        return numbers.length == 0;
    }

    public @Nullable Double get(String name) {
        int index = names.indexOf(name);
        return index < 0 ? null : numbers[index];
    }
}
