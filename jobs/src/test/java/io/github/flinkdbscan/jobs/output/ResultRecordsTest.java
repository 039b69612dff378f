package io.github.flinkdbscan.jobs.output;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.file.InputFile;
import io.github.flinkdbscan.formats.file.Inputs;
import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.output.KeptColumns;
import io.github.flinkdbscan.formats.output.ResultWriter;
import io.github.flinkdbscan.formats.parquet.ParquetTable;
import io.github.flinkdbscan.formats.reading.NamedValues;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.value.TimeStyle;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.TrackedAssignment;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultRecordsTest {
    @Test
    void recordsFollowTheContract() {
        Reading bus = new Reading(
                Instant.parse("2026-03-01T08:00:03Z"),
                new double[] {52.52, 13.405},
                0,
                null,
                "bus-7",
                null,
                NamedValues.NONE,
                new Origin(0, 0, 0),
                null);
        long start = Instant.parse("2026-03-01T08:00:00Z").toEpochMilli();
        assertThat(AssignmentRecords.USUAL.json(
                        new JsonRecords(true), new Assignment<>(bus, null, start, start + 60_000, 0, Role.CORE)))
                .asString()
                .isEqualTo(
                        json(
                                "{'window_start':'2026-03-01T08:00:00Z','window_end':'2026-03-01T08:01:00Z','id':'bus-7','time':'2026-03-01T08:00:03Z','lat':52.52,'lon':13.405,'cluster':0,'role':'core'}"));
        Reading sensor = new Reading(
                null, new double[] {1, 0.1 + 0.2}, 3, "k", null, "{}", NamedValues.NONE, new Origin(0, 0, 0), null);
        assertThat(AssignmentRecords.USUAL.json(
                        new JsonRecords(false),
                        new Assignment<>(sensor, "k", Long.MIN_VALUE, Long.MAX_VALUE, -1, Role.NOISE)))
                .asString()
                .isEqualTo(
                        json(
                                "{'key':'k','window_start':null,'window_end':null,'coordinates':[1.0,0.30000000000000004],'weight':3,'attributes':{},'cluster':-1,'role':'noise'}"));
    }

    @Test
    void hullsAreGeoJsonOfTheirOwnKind() {
        List<Double> ring = List.of(0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0);
        assertThat(hull(List.of(ring.subList(0, 2)))).isEqualTo(json("{'type':'Point','coordinates':[0.0,0.0]}"));
        assertThat(hull(List.of(ring.subList(0, 4))))
                .isEqualTo(json("{'type':'LineString','coordinates':[[0.0,0.0],[1.0,0.0]]}"));
        assertThat(hull(List.of(ring))).startsWith(json("{'type':'Polygon','coordinates':[[[0.0,0.0],[1.0"));
        assertThat(hull(List.of(ring, ring)))
                .startsWith(json("{'type':'MultiPolygon','coordinates':[[[[0.0,0.0],[1.0"));
    }

    @Test
    void assignmentsInParquetReadBackAsTheyWere(@TempDir Path folder) throws IOException {
        InputFile plain =
                inspected(Path.of("../formats/src/test/resources/feeds/plain.csv"), FieldChoice.usual(), folder);
        List<Reading> written = plain.head(100);
        try (OutputStream out = Files.newOutputStream(folder.resolve("out"))) {
            List<ReadPlan> plans = List.of(plain.plan());
            ResultWriter<TrackedAssignment<Reading>> writer = new ParquetTable<>(
                    AssignmentRecords.USUAL.kind(plans, false, new KeptColumns(plans, false), false), out);
            for (Reading reading : written) {
                writer.write(new TrackedAssignment<>(new Assignment<>(reading, null, 0, 60_000, -1, Role.NOISE), null));
            }
            writer.finish();
        }
        List<Reading> again = inspected(
                        folder.resolve("out"),
                        FieldChoice.usual().with(ReadOption.KEEP, List.of("window_end", "cluster", "role")),
                        folder)
                .head(100);
        assertThat(again)
                .hasSize(14)
                .usingRecursiveFieldByFieldElementComparatorOnFields("id", "time", "position")
                .isEqualTo(written);
        assertThat(again.get(0).attributes())
                .isEqualTo(json("{'window_end':'1970-01-01T00:01:00Z','cluster':-1,'role':'noise'}"));
    }

    private static InputFile inspected(Path file, FieldChoice fields, Path scratch) throws IOException {
        InputOptions options = new InputOptions(
                fields, TimeStyle.in(ZoneOffset.UTC), null, null, List.of(), null, null, Checks.USUAL, false);
        return new Inputs(List.of(file), scratch, note -> {}).survey(options).get(0);
    }

    private static String hull(List<List<Double>> parts) {
        byte[] summary = SummaryRecords.json(
                new JsonRecords(true),
                new ClusterSummary(
                        null, 0, 1, 0, 1, 1, 1, List.of(0.0, 0.0), 0, List.of(1.0, 2.0, 3.0, 4.0), parts, null));
        assertThat(summary).asString(StandardCharsets.UTF_8).contains(json("'bounds':[2.0,1.0,4.0,3.0]"));
        return new String(summary, StandardCharsets.UTF_8).replaceAll(".*\"hull\":(.*)}", "$1");
    }

    private static String json(String text) {
        return text.replace('\'', '"');
    }
}
