package io.github.flinkdbscan.kafka.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class ClosingTest {
    @Test
    void failureDoesNotReachFlinkAndAnInterruptIsKept() {
        assertThatNoException()
                .isThrownBy(() -> Closing.close(() -> {
                    throw new IOException("a send had failed");
                }));
        assertThat(Thread.interrupted()).isFalse();
        Closing.close(() -> {
            throw new InterruptedException();
        });
        assertThat(Thread.interrupted()).isTrue();
    }
}
