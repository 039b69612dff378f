package io.github.flinkdbscan.formats;

import io.github.flinkdbscan.formats.doubt.Evidence;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.file.FileDoubts;
import io.github.flinkdbscan.formats.file.InputFile;
import io.github.flinkdbscan.formats.file.Inputs;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.MessageDecoder;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.formats.value.TimeStyle;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Options as the flags would give them. */
public final class Choices {
    public static final TimeStyle UTC = TimeStyle.in(ZoneOffset.UTC);

    private Choices() {}

    public static FieldChoice sensors(String... coordinates) {
        return FieldChoice.usual()
                .with(ReadOption.COORDINATES, List.of(coordinates))
                .needing(false, false);
    }

    /** From flags such as "--lat 1 --time 6,7"; "--by-id x" stands for an option that needs ids. */
    public static InputOptions options(String flags) {
        Map<String, String> given = new HashMap<>();
        Pattern.compile("--(\\S+) (\\S+)")
                .matcher(flags)
                .results()
                .forEach(flag -> given.put(flag.group(1), flag.group(2)));
        FieldChoice fields = FieldChoice.usual().needing(true, given.containsKey("by-id"));
        for (ReadOption option : EnumSet.range(ReadOption.LAT, ReadOption.EACH)) {
            String names = given.get(option.name().toLowerCase(Locale.ROOT));
            fields = fields.with(
                    option,
                    names == null ? List.of() : option == ReadOption.ID ? List.of(names) : List.of(names.split(",")));
        }
        return new InputOptions(
                fields,
                new TimeStyle(given.get("time-format"), ZoneOffset.UTC, null, null),
                null,
                null,
                List.of(),
                null,
                null,
                Rule.named(given.getOrDefault("accept", ""))
                        .map(Checks.USUAL::settling)
                        .orElse(Checks.USUAL),
                false);
    }

    public static List<ReadResult> fromFile(InputOptions options, Path path, Path scratch, List<String> notes)
            throws IOException {
        List<ReadResult> records = new ArrayList<>();
        List<InputFile> files = new Inputs(List.of(path), scratch, notes::add).survey(options);
        Ambiguous.raise(FileDoubts.of(files, Evidence.USUAL_RECORDS));
        for (InputFile file : files) {
            file.read(0, records::add);
        }
        return records;
    }

    /** As a job does that has the first so many messages to choose its fields by. */
    public static List<ReadResult> fromTopic(InputOptions options, Format given, List<byte[]> values, int sampled)
            throws IOException, BadRecord {
        List<Message> messages = IntStream.range(0, values.size())
                .mapToObj(offset -> new Message(values.get(offset), null, 0, 0, offset))
                .toList();
        ReadPlan plan = Message.survey(
                messages.subList(0, Math.min(sampled, values.size())),
                options.plan(new Messages(given == null ? Messages.table(options) : given, null)),
                note -> {});
        List<ReadResult> records = new ArrayList<>();
        if (plan != null) {
            MessageDecoder decoder = new MessageDecoder(plan);
            messages.forEach(message -> decoder.decode(message, records::add));
        }
        return records;
    }

    /** JSON that is written with single quotes, a message to a line. */
    public static List<byte[]> messages(String lines) {
        return lines.lines()
                .map(line -> line.replace('\'', '"').getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    public static List<String> shown(List<ReadResult> records) {
        return records.stream().map(Choices::shown).toList();
    }

    public static InputOptions options(FieldChoice fields) {
        return new InputOptions(fields, UTC, null, null, List.of(), null, null, Checks.USUAL, false);
    }

    /** A reading as "id time position", or a reject as "reason@line". */
    public static String shown(ReadResult result) {
        Reading reading = result.reading();
        return reading == null
                ? result.reject().reason().word() + "@"
                        + result.reject().origin().line()
                : reading.id() + " " + reading.time() + " " + Arrays.toString(reading.position());
    }
}
