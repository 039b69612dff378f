package io.github.flinkdbscan.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.example.Crowds.Ping;
import io.github.flinkdbscan.operator.testing.WindowReplay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrowdsITCase {
    private static final List<Ping> PINGS = List.of(
            new Ping("bus-1", 1_000, 52.5200, 13.4050),
            new Ping("bus-2", 9_000, 52.5204, 13.4055),
            new Ping("bus-3", 4_000, 52.5201, 13.4061),
            new Ping("bus-4", 7_000, 52.5400, 13.4050));

    @Test
    void busesAtOneStopAreACrowd() throws Exception {
        WindowReplay.of(PINGS, Types.POJO(Ping.class), Ping::time)
                .assertMatches(Path.of("src/test/resources/crowds.txt"), Crowds::find);
    }

    @Test
    void readmeShowsThisVeryJob() throws IOException {
        String source = Files.readString(Path.of("src/test/java/io/github/flinkdbscan/example/Crowds.java"));
        assertThat(Files.readString(Path.of("../README.md")))
                .containsIgnoringWhitespaces(
                        source.substring(source.indexOf("public static DataStream"), source.lastIndexOf('}')));
    }

    @Test
    void differenceFromTheSavedResultIsShown(@TempDir Path folder) throws Exception {
        Assumptions.assumeFalse(Boolean.getBoolean("flinkdbscan.update"));
        Path saved = Files.writeString(
                folder.resolve("saved.txt"), "bus-1 is in crowd 0\nbus-2 is in crowd 0\nbus-4 is in crowd 0\n");
        assertThatThrownBy(() -> WindowReplay.of(PINGS, Types.POJO(Ping.class), Ping::time)
                        .assertMatches(saved, Crowds::find))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("only in this run\n    bus-3", "saved.txt\n    bus-4");
    }
}
