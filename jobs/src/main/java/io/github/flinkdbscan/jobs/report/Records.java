package io.github.flinkdbscan.jobs.report;

import java.io.IOException;
import java.util.function.Consumer;

/** An input that is read outside any job. */
public interface Records<T> {
    void forEach(Consumer<T> action) throws IOException;
}
