package io.github.flinkdbscan.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.engine.testing.Released;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every output field, column and metric of a release is still written, by real runs that use every option that adds one. */
class ReleasedOutputITCase {
    private static final String EVERYTHING =
            Pings.RULE + " --engine jvm --track ids --key route --weight load --keep load";

    @TempDir
    Path folder;

    private final Set<String> present = new TreeSet<>();

    @Test
    void everyReleasedFieldAndMetricIsStillThere() throws Exception {
        List<String> records = new ArrayList<>(StateFixture.KEYED_SCALED.records());
        records.add("{" + "x".repeat(70_000));
        Path input = Files.write(folder.resolve("in.jsonl"), records);
        for (String ending : List.of("jsonl", "csv", "geojson")) {
            replay("gps", input, ending, "");
        }
        for (String ending : List.of("jsonl", "csv")) {
            replay("sensors", input, ending, "--coordinates lat,lon --scale 0.00001,0.00001");
        }
        stream();
        Released.assertStillThere("output", present);
    }

    private void replay(String space, Path input, String ending, String flags) throws Exception {
        List<String> outputs = List.of("output", "summaries", "rejects");
        List<Object> command = new ArrayList<>(List.of("replay", input, EVERYTHING, flags));
        outputs.forEach(output -> command.addAll(List.of("--" + output, folder.resolve(output + "." + ending))));
        InProcess.run(0, command.toArray());
        for (String output : outputs) {
            String name = space + " " + output + "." + ending;
            String text = Files.readString(folder.resolve(output + "." + ending));
            switch (ending) {
                case "csv" ->
                    Arrays.stream(text.lines().findFirst().orElseThrow().split(","))
                            .forEach(column -> present.add(name + " " + column));
                case "geojson" -> Product.json(text).get("features").forEach(feature -> addFields(name + " ", feature));
                default -> text.lines().forEach(line -> addFields(name + " ", Product.json(line)));
            }
        }
    }

    /** The records come as arrays of one, so that a reject has an index. */
    private void stream() throws Exception {
        try (MetricsGateway gateway = new MetricsGateway();
                Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("pings", 1);
            List<String> records = StateFixture.KEYED_SCALED.records();
            broker.send(
                    "pings", 0, records.stream().map(line -> "[" + line + "]").toList());
            broker.send("pings", 0, List.of("[" + records.get(0) + "," + records.get(1) + "]"));
            broker.sendBytes("pings", 0, List.of(new byte[] {'{', (byte) 0xFF}));
            try (InProcess job = InProcess.start(
                    "stream",
                    broker.flags("pings"),
                    EVERYTHING,
                    "--latest-per-id --tile-size auto --summary-topic pings-summaries",
                    gateway.flags())) {
                broker.await("pings-out-rejects", 3).forEach(line -> addFields("topic rejects ", Product.json(line)));
                broker.await("pings-out", 1).forEach(line -> addFields("topic output ", Product.json(line)));
                broker.await("pings-summaries", 1).forEach(line -> addFields("topic summaries ", Product.json(line)));
                gateway.awaitFreshPush();
                Restarts.assertNone(job);
                present.addAll(gateway.names.stream()
                        .filter(name -> name.contains("_dbscan_"))
                        .map(name -> "metric " + name)
                        .collect(Collectors.toSet()));
            }
        }
    }

    private void addFields(String prefix, JsonNode record) {
        record.properties().forEach(field -> {
            JsonNode value = field.getValue();
            present.add(prefix + field.getKey() + " is "
                    + value.getNodeType().name().toLowerCase(Locale.ROOT));
            addFields(prefix + field.getKey() + ".", value);
        });
    }
}
