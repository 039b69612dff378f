package io.github.flinkdbscan.kafka.sink.recovery;

import java.io.IOException;

/** Output was aborted and can't be written again, and the user has not accepted that. A restart would not help. */
public final class OutputLost extends IOException {
    private static final long serialVersionUID = 1L;

    OutputLost(String message) {
        super(message);
    }
}
