package io.github.flinkdbscan.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Compares what the product offers with each release's list of it. A release adds a list, and none is ever edited. */
public final class Released {
    private Released() {}

    /** The lists are in {@code src/test/resources/released-KIND}. The present one is left in {@code target/KIND.txt}. */
    public static void assertStillThere(String kind, Set<String> present) throws IOException {
        Files.write(Path.of("target", kind + ".txt"), new TreeSet<>(present));
        try (Stream<Path> lists = Files.list(Path.of("src/test/resources/released-" + kind))) {
            assertThat(lists).isNotEmpty().allSatisfy(list -> {
                assertThat(Files.readAllLines(list)).isNotEmpty();
                assertThat(Files.readAllLines(list).stream().filter(line -> !present.contains(line)))
                        .as("gone since " + list.getFileName())
                        .isEmpty();
            });
        }
    }
}
