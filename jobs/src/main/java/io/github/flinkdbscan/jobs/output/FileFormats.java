package io.github.flinkdbscan.jobs.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Writes spooled JSON records in the form that a file's name asks for. */
public final class FileFormats {
    /** For records that this program wrote, which nest one deeper than the input may. */
    public static final ObjectMapper MAPPER = new ObjectMapper();

    private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|\\s*[=+\\-@\uFF1D\uFF0B\uFF0D\uFF20]");
    private static final Pattern PLAIN_NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

    /** A column's heading, and the JSON pointer of its value. */
    public record Column(String heading, String pointer) {
        public static List<Column> of(String... paths) {
            return Arrays.stream(paths)
                    .map(path -> new Column(path.replace('/', '_'), "/" + path))
                    .toList();
        }
    }

    private FileFormats() {}

    public static void write(Spool records, List<Column> columns, OutputFile file) throws IOException {
        file.write(out -> {
            if (file.is(".csv") || file.is(".tsv")) {
                table(records, columns, file.is(".csv") ? ',' : '\t', out);
            } else if (file.is(".geojson")) {
                features(records, out);
            } else {
                records.forEach(entry -> {
                    out.write(entry.json());
                    out.write('\n');
                });
            }
        });
    }

    private static void table(Spool records, List<Column> columns, char delimiter, OutputStream out)
            throws IOException {
        CsvWriter table = CsvWriter.builder()
                .fieldSeparator(delimiter)
                .quoteStrategy(new Cautious())
                .build(out);
        table.writeRecord(
                columns.stream().map(column -> inert(column.heading())).toList());
        records.forEach(entry -> {
            JsonNode record = MAPPER.readTree(entry.json());
            table.writeRecord(columns.stream()
                    .map(column -> cell(record.at(column.pointer())))
                    .toList());
        });
        table.flush();
    }

    private static String cell(JsonNode value) {
        return value.isMissingNode() || value.isNull()
                ? ""
                : value.isTextual() ? inert(value.textValue()) : value.toString();
    }

    /** An apostrophe keeps a spreadsheet from running text as a formula. A negative number is none. */
    private static String inert(String text) {
        String whole = new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
        return FORMULA.matcher(whole).lookingAt()
                        && !PLAIN_NUMBER.matcher(whole).matches()
                ? "'" + whole
                : whole;
    }

    private static void features(Spool records, OutputStream out) throws IOException {
        out.write("{\"type\":\"FeatureCollection\",\"features\":[".getBytes(StandardCharsets.UTF_8));
        boolean[] first = {true};
        records.forEach(entry -> {
            ObjectNode properties = (ObjectNode) MAPPER.readTree(entry.json());
            ObjectNode feature = MAPPER.createObjectNode().put("type", "Feature");
            feature.set("geometry", properties.remove("hull"));
            if (properties.has("lat")) {
                feature.putObject("geometry")
                        .put("type", "Point")
                        .putArray("coordinates")
                        .add(Math.IEEEremainder(properties.get("lon").doubleValue(), 360))
                        .add(properties.get("lat"));
            }
            feature.set("properties", properties);
            out.write((first[0] ? "\n" : ",\n").getBytes(StandardCharsets.UTF_8));
            out.write(MAPPER.writeValueAsBytes(feature));
            first[0] = false;
        });
        out.write("\n]}\n".getBytes(StandardCharsets.UTF_8));
    }

    /** Also quotes what a spreadsheet in another locale would split, and so could find a formula in. */
    private static final class Cautious implements QuoteStrategy {
        @Override
        public boolean quoteValue(int line, int field, String value) {
            return value.chars().anyMatch(character -> character == ';' || character == '\t' || character == ',');
        }
    }
}
