package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands leave users' files alone, and leave nothing of their own behind. */
class UsersFilesITCase {
    @TempDir
    Path folder;

    @Test
    void tuneReplacesNoTableAndWritesNoEmptyOne() throws Exception {
        Path input = Files.write(folder.resolve("pings.jsonl"), Pings.window(0, 200));
        Path table = Files.writeString(folder.resolve("keys.csv"), "key,eps,min_points\nv1,5,2\n");
        Object[] tune = {
            "tune",
            input,
            "--window 1m --engine jvm --key half --field",
            List.of("half=id == 'v1' ? 'one' : 'rest'"),
            "--key-settings"
        };

        assertThat(Product.run(2, tune, table).err()).contains("keys.csv exists");
        assertThat(table).content().contains("v1,5,2");

        Path few = Files.write(folder.resolve("few.jsonl"), Pings.window(0, 12));
        tune[1] = few;
        assertThat(Product.run(0, tune, folder.resolve("new.csv")).out())
                .contains("new.csv is not written")
                .doesNotContain("--key-settings");
        assertThat(folder.resolve("new.csv")).doesNotExist();
    }

    @Test
    void brokerRefusesAFolderWithOtherThingsInIt() throws Exception {
        Path data = folder.resolve("data");
        Path trips = Files.writeString(
                Files.createDirectories(data.resolve("trips-2024")).resolve("a.csv"), "mine");
        assertThat(Product.run(1, "broker --port 0 --data-dir", data).err())
                .contains("holds other things, such as 'trips-2024'");

        Files.writeString(data.resolve("meta.properties"), "");
        assertThat(Product.run(1, "broker --port 0 --data-dir", data).err())
                .contains("holds other things, such as 'trips-2024'");
        assertThat(trips).hasContent("mine");
    }

    @Test
    void laterRunRemovesWhatAKilledOneLeftButNotWhatALivingOneHas() throws Exception {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        Map<String, String> environment = Map.of("JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);
        Object[] replay = {
            "replay", Files.write(folder.resolve("pings.jsonl"), Pings.window(0, 20)), Pings.RULE, "--engine opencl"
        };
        Tools.openCl();
        try (Running living =
                Product.start(environment, null, "broker --port 0").says("Kafka is listening")) {
            Product.start(environment, null, replay).endsWith(0);
            assertThat(temporary.toFile().list()).as(living::err).hasSize(1);
        }

        Product.start(environment, null, replay).endsWith(0);

        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void runningOutOfMemoryIsOneLineAndAnExit() throws Exception {
        String ring = IntStream.rangeClosed(0, 40)
                .mapToObj(i -> "[" + (10 + Math.cos(i % 40 * Math.PI / 20)) + ","
                        + (10 + Math.sin(i % 40 * Math.PI / 20)) + "]")
                .collect(Collectors.joining(","));
        String zone =
                "{\"type\":\"Feature\",\"properties\":{\"name\":\"z\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[["
                        + ring + "]]}}";
        Path zones = Files.writeString(
                folder.resolve("zones.geojson"),
                "{\"type\":\"FeatureCollection\",\"features\":["
                        + String.join(",", Collections.nCopies(60_000_000 / zone.length(), zone)) + "]}");
        Path input = Files.write(folder.resolve("pings.jsonl"), Pings.window(0, 20));

        try (Running replay = Product.start(
                Map.of("JAVA_OPTS", "-Xmx256m"),
                null,
                "replay",
                input,
                Pings.RULE,
                "--zones",
                zones,
                "--summaries",
                folder.resolve("summaries.jsonl"))) {
            assertThat(replay.endsWith(1).err().lines().filter(line -> !line.startsWith(input.toString())))
                    .singleElement()
                    .asString()
                    .startsWith("error: out of memory")
                    .contains("-Xmx");
        }
    }
}
