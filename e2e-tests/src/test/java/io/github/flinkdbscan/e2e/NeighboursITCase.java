package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --within}, keys of several fields and {@code --key-settings}, through the commands. */
class NeighboursITCase {
    private static final String RULE = "--window 1m --eps 100 --min-points 2 --engine jvm";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static List<String> labels(List<String> assignments) {
        return assignments.stream()
                .map(Product::json)
                .map(record -> record.get("id").asText() + " " + record.get("cluster"))
                .toList();
    }

    @Test
    void valuesAreReadWrittenAndRequired() throws Exception {
        Path input = file("ships.csv", """
                id;time;lat;lon;COG;SOG
                a;2024-05-01T00:00:00Z;10;20;-10;1,5
                b;2024-05-01T00:00:30Z;10;20;10;3,5
                later;2024-05-01T00:00:31Z;10;20;350;-0,5
                oncoming;2024-05-01T00:00:00Z;10;20;170;1,5
                blank;2024-05-01T00:00:00Z;10;20;;1,5
                word;2024-05-01T00:00:00Z;10;20;NNE;1,5
                """);
        String within = "--within time=30s --within cog=20deg --within SOG=2";
        Path rejects = folder.resolve("rejects.jsonl");
        List<String> output = InProcess.replay(folder, input, RULE, within, "--rejects", rejects);

        assertThat(labels(output)).containsExactly("a 0", "b 0", "later -1", "oncoming -1");
        assertThat(output.get(0)).contains("\"within\":{\"cog\":-10.0,\"SOG\":1.5}");
        assertThat(Files.readAllLines(rejects))
                .map(line -> Product.json(line).get("reason").asText() + ": "
                        + Product.json(line).get("detail").asText())
                .containsExactly(
                        "missing_field: the field 'cog' has no value",
                        "malformed: the field 'cog' 'NNE' is not a number");
        InProcess.run(0, "replay", input, RULE, within, "--output", folder.resolve("out.csv"));
        assertThat(Files.readString(folder.resolve("out.csv")))
                .contains("lon,within_cog,within_SOG,cluster", "20.0,10.0,3.5,0,core");
        assertThat(InProcess.run(1, "replay", input, RULE, "--within heading=5deg"))
                .contains("no field 'heading' for --within");
        assertThat(InProcess.run(2, "replay", input, RULE, "--within ts=5s")).contains("time=120s");
    }

    @Test
    void differentPairsNeverShareAKeyAndEachMayHaveItsOwnEps() throws Exception {
        Path input = file("buses.csv", """
                id,time,lat,lon,route,sign,route_sign
                a,2024-05-01T00:00:00Z,10,20,x|y,z,same
                b,2024-05-01T00:00:00Z,10,20,x,y|z,same
                c,2024-05-01T00:00:00Z,10,20,x\\,|z,same
                d,2024-05-01T00:00:00Z,10,20,7,north,same
                e,2024-05-01T00:00:00Z,10.002,20,7,north,same
                f,2024-05-01T00:00:00Z,10,20,7,,same
                """);
        Path settings = file("keys.csv", "key,eps,min_points\n7|north,300,2\n7|nort,1,1\n");
        Path output = folder.resolve("out.jsonl");

        assertThat(InProcess.run(
                        0,
                        "replay",
                        input,
                        RULE,
                        "--key route,sign --tile-size 200 --key-settings",
                        settings,
                        "--output",
                        output))
                .contains(
                        "key = 'route' and 'sign'",
                        "the key's field 'sign' has no value",
                        "No window has 1 of the keys in --key-settings, such as '7|nort'");
        assertThat(Files.readAllLines(output))
                .map(line -> Product.json(line).get("key").asText() + " "
                        + Product.json(line).get("cluster"))
                .containsExactlyInAnyOrder("x\\|y|z -1", "x|y\\|z -1", "x\\\\|\\|z -1", "7|north 0", "7|north 0");
        assertThat(InProcess.run(2, "replay", input, RULE, "--key-settings", settings))
                .contains("--key-settings needs --key");
    }

    @Test
    void fieldWithACommaInItsNameIsStillOneKey() throws Exception {
        Path input = file("in.csv", "id,time,lat,lon,\"town,land\"\na,2024-05-01T00:00:00Z,10,20,p|q\n");

        assertThat(InProcess.replay(folder, input, RULE, "--key town,land"))
                .singleElement()
                .asString()
                .contains("\"key\":\"p|q\"");
    }

    @Test
    void tuneWritesATableInWhichEachKeyHasItsOwnScale() throws Exception {
        Random random = new Random(1);
        Path input = Files.write(
                folder.resolve("two.csv"),
                Stream.concat(
                                Stream.of("x,y,heading,area", "0,0,0,lonely"),
                                IntStream.range(0, 1600).mapToObj(i -> {
                                    double unit = i % 2 == 0 ? 1 : 100;
                                    return unit * (i / 2 % 2 * 30 + random.nextGaussian()) + ","
                                            + unit * random.nextGaussian() + "," + i / 4 % 2 * 180 + ","
                                            + (i % 2 == 0 ? "town" : "motorway");
                                }))
                        .toList());
        Path table = folder.resolve("tuned.csv");
        Object[] flags = {
            input, "--coordinates x,y --scale 1,1 --key area --within heading=20deg --engine jvm --key-settings", table
        };

        assertThat(Product.run(0, "tune", flags).out()).contains("2 in all", "--key-settings");
        List<String> rows = Files.readAllLines(table);
        assertThat(rows).hasSize(3).startsWith("key,eps,min_points");
        assertThat(Double.parseDouble(rows.get(1).split(",")[1])
                        / Double.parseDouble(rows.get(2).split(",")[1]))
                .isBetween(60.0, 160.0);
        assertThat(InProcess.replay(folder, flags, "--window all --eps 1e-6 --min-points 5"))
                .filteredOn(line -> line.contains("noise"))
                .hasSizeBetween(1, 300);
    }

    /** The first window is open at the restore, and its stored records have no heading. */
    @Test
    void conditionThatAResumeAddsAppliesFromTheFirstWindowWhoseRecordsAllHaveItsValue() throws Exception {
        List<String> records = IntStream.range(0, 8)
                .mapToObj(i -> Pings.at("v" + i, 30L * i).replace("}", ",\"heading\":" + i % 2 * 180 + "}"))
                .toList();
        try (Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("added", 1);
            broker.send("added", 0, records.subList(0, 3));
            Object[] command = {
                "stream",
                broker.flags("added"),
                RULE,
                "--max-delay 0 --idle-timeout 1h --state-dir",
                folder.resolve("state")
            };
            try (Running job = Product.start(command)) {
                broker.await("added-out", 2);
                job.interrupt();
            }
            broker.send("added", 0, records.subList(3, 7));
            try (Running job = Product.start(command, "--within heading=30deg")) {
                assertThat(labels(broker.await("added-out", 6)))
                        .containsExactlyInAnyOrder("v0 0", "v1 0", "v2 0", "v3 0", "v4 -1", "v5 -1");
                job.says("within heading=30deg");
                job.says("The window from 2024-05-01T00:01:00Z is clustered without the condition on heading");
                job.interrupt();
            }
        }
    }
}
