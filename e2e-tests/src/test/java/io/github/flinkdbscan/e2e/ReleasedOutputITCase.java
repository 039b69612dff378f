package io.github.flinkdbscan.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.engine.testing.Released;
import io.github.flinkdbscan.jobs.output.OutputSchema;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every output field, column and metric of a release is still written, by real runs that use every option that adds one. */
class ReleasedOutputITCase {
    private static final String EXTRAS =
            "--track ids --key route --weight load --keep load --within load=5 --members --with-source --alert-after 0";
    private static final String EVERYTHING = Pings.RULE + " --engine jvm " + EXTRAS;
    private static final String SENSORS = "--coordinates lat,lon --scale 0.00001,0.00001";
    private static final List<String> OUTPUTS = List.of("output", "summaries", "alerts", "totals", "rejects");

    @TempDir
    Path folder;

    private final Set<String> present = new TreeSet<>();

    @Test
    void everyReleasedFieldAndMetricIsStillThere() throws Exception {
        List<String> records = new ArrayList<>(StateFixture.KEYED_SCALED.records());
        records.add("{" + "x".repeat(70_000));
        Path input = Files.write(folder.resolve("in.jsonl"), records);
        Object[] zones = {
            "--zones", Files.writeString(folder.resolve("zones.geojson"), CrowdAlertsITCase.square("town", 30))
        };
        for (String ending : List.of("jsonl", "csv", "parquet", "geojson")) {
            replay("gps", input, ending, zones);
            replay("flat gps", input, ending, zones, "--flat");
        }
        for (String ending : List.of("jsonl", "csv", "parquet")) {
            replay("sensors", input, ending, SENSORS);
            replay("flat sensors", input, ending, SENSORS, "--flat");
        }
        stream(zones);
        for (OutputSchema kind : OutputSchema.values()) {
            String name = kind.name().toLowerCase(Locale.ROOT) + ".avsc ";
            addAvroFields("gps " + name, kind.of(true));
            addAvroFields("sensors " + name, kind.of(false));
        }
        Released.assertStillThere("output", present);
    }

    private void replay(String space, Path input, String ending, Object... flags) throws Exception {
        List<Object> command = new ArrayList<>(List.of("replay", input, EVERYTHING, flags));
        OUTPUTS.forEach(output -> command.addAll(List.of("--" + output, folder.resolve(output + "." + ending))));
        InProcess.run(0, command.toArray());
        for (String output : OUTPUTS) {
            String name = space + " " + output + "." + ending + " ";
            Path file = folder.resolve(output + "." + ending);
            switch (ending) {
                case "csv" ->
                    Arrays.stream(Files.readAllLines(file).get(0).split(","))
                            .forEach(column -> present.add(name + column));
                case "parquet" ->
                    Duck.rows("SELECT column_name, 'is', split_part(column_type, '(', 1) FROM (DESCRIBE FROM '" + file
                                    + "')")
                            .forEach(column -> present.add(name + column));
                case "geojson" ->
                    Product.json(Files.readString(file)).get("features").forEach(feature -> addFields(name, feature));
                default -> Files.readAllLines(file).forEach(line -> addFields(name, Product.json(line)));
            }
        }
    }

    /** The records come as arrays of one, so that a reject has an index. */
    private void stream(Object[] zones) throws Exception {
        try (MetricsGateway gateway = new MetricsGateway();
                Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("pings", 1);
            List<String> records = StateFixture.KEYED_SCALED.records();
            broker.send(
                    "pings", 0, records.stream().map(line -> "[" + line + "]").toList());
            broker.send("pings", 0, List.of("[" + records.get(0) + "," + records.get(1) + "]"));
            broker.sendBytes("pings", 0, List.of(new byte[] {'{', (byte) 0xFF}));
            Pings.Expected all = Pings.Expected.of(records, folder, EXTRAS + " --latest-per-id");
            try (InProcess job = InProcess.start(
                    "stream",
                    broker.flags("pings"),
                    EVERYTHING,
                    "--latest-per-id --tile-size auto --idle-timeout 2s --summary-topic pings-summaries",
                    "--alert-topic pings-alerts --totals-topic pings-totals --max-delay 5s",
                    zones,
                    gateway.flags())) {
                broker.await("pings-out-rejects", 3).forEach(line -> addFields("topic rejects ", Product.json(line)));
                // Not every record has every field, so the first to be committed would not do.
                broker.await("pings-out", all.assignments().size())
                        .forEach(line -> addFields("topic output ", Product.json(line)));
                Map.of("summaries", all.summaries(), "alerts", all.alerts(), "totals", all.totals())
                        .forEach((kind, expected) -> broker.await("pings-" + kind, expected.size())
                                .forEach(line -> addFields("topic " + kind + " ", Product.json(line))));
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

    /** The schemas are those that the job registers, and writes by. */
    private void addAvroFields(String prefix, Schema record) {
        for (Schema.Field field : record.getFields()) {
            Schema type = field.schema().isUnion() ? field.schema().getTypes().get(1) : field.schema();
            present.add(prefix + field.name() + " is " + typeOf(type));
            if (type.getType() == Schema.Type.RECORD) {
                addAvroFields(prefix + field.name() + ".", type);
            }
        }
    }

    private static String typeOf(Schema type) {
        return switch (type.getType()) {
            case ARRAY -> "array of " + typeOf(type.getElementType());
            case MAP -> "map of " + typeOf(type.getValueType());
            default ->
                type.getLogicalType() == null
                        ? type.getName()
                        : type.getLogicalType().getName();
        };
    }
}
