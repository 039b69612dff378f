package io.github.flinkdbscan.jobs.decode;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.github.flinkdbscan.jobs.record.Reject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a JSON object, or an array of columns. Numbers keep their text, so that an id loses no digit. */
public final class JsonRows implements RowFormat {
    public static final int MAX_DEPTH = 32;

    private static final long serialVersionUID = 1L;

    /** Bounds the memory that paths take, since every field repeats its parents' names. */
    private static final int MAX_PATH_LENGTH = 1024;

    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonFactory.Feature.CHARSET_DETECTION)
            .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(MAX_DEPTH)
                    .maxNameLength(MAX_PATH_LENGTH)
                    .build())
            .build();

    @Override
    public Row split(byte[] record, int start) throws BadRecord {
        try (JsonParser parser = FACTORY.createParser(record, start, record.length - start)) {
            JsonToken first = parser.nextToken();
            if (first == null || !first.isStructStart()) {
                throw BadRecord.malformed("the record is not a JSON object");
            }
            List<String> names = new ArrayList<>();
            List<@Nullable String> texts = new ArrayList<>();
            flatten(parser, "", names, texts);
            if (parser.nextToken() != null) {
                throw BadRecord.malformed("there is more after the record's JSON object");
            }
            return new Row(names, texts, field -> jsonOf(record, start, field));
        } catch (StreamConstraintsException e) {
            throw pastLimits();
        } catch (IOException e) {
            throw BadRecord.malformed("the record is not valid JSON: " + problemIn(e));
        }
    }

    private static BadRecord pastLimits() {
        return new BadRecord(
                Reject.Reason.TOO_LARGE,
                "the record is past a limit: nesting of " + MAX_DEPTH + ", a path of " + MAX_PATH_LENGTH
                        + " characters, or a number of 1000 digits");
    }

    /** Jackson's message without its account of its own settings. */
    public static String problemIn(IOException e) {
        String message =
                e instanceof JsonProcessingException json ? json.getOriginalMessage() : String.valueOf(e.getMessage());
        return message.split(" \\((?:start marker|for |consider)|: was expecting|: enable|\\n", 2)[0].replaceAll(
                "\\p{Cc}", "?");
    }

    private static void flatten(JsonParser parser, String prefix, List<String> names, List<@Nullable String> texts)
            throws IOException, BadRecord {
        boolean object = parser.currentToken() == JsonToken.START_OBJECT;
        // Columns count from 1; inside a path, array elements count from 0 as they do everywhere.
        for (int index = prefix.isEmpty() ? 1 : 0; !parser.nextToken().isStructEnd(); index++) {
            String name = object ? parser.currentName() : String.valueOf(index);
            JsonToken value = object ? parser.nextToken() : parser.currentToken();
            String path = prefix.isEmpty() ? name : prefix + name;
            if (path.length() > MAX_PATH_LENGTH) {
                throw pastLimits();
            }
            names.add(path);
            texts.add(value.isStructStart() || value == JsonToken.VALUE_NULL ? null : parser.getText());
            if (value.isStructStart()) {
                flatten(parser, path + ".", names, texts);
            }
        }
    }

    /** Fields are in the order in which their values start, so a second pass finds one by counting. */
    private static String jsonOf(byte[] record, int start, int field) {
        try (JsonParser parser = FACTORY.createParser(record, start, record.length - start)) {
            for (int seen = -2; seen < field; ) {
                JsonToken token = parser.nextToken();
                seen += token.isScalarValue() || token.isStructStart() ? 1 : 0;
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
                copyValue(parser, out, false);
            }
            return bytes.toString(StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException("a record that parsed once failed the second time", e);
        }
    }

    /** Copies the current value with its numbers as written. NaN and infinity become strings, unless it is to be read again. */
    public static void copyValue(JsonParser from, JsonGenerator to, boolean keepNonFinite) throws IOException {
        int depth = 0;
        do {
            JsonToken token = from.currentToken();
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            if (!token.isNumeric()) {
                to.copyCurrentEvent(from);
            } else if (keepNonFinite || Character.isDigit(from.getText().charAt(from.getTextLength() - 1))) {
                to.writeNumber(from.getText());
            } else {
                to.writeString(from.getText());
            }
        } while (depth > 0 && from.nextToken() != null);
    }

    static String quoted(String text) {
        // The way through UTF-8 replaces half a surrogate pair, which could not be written out.
        String whole = new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
        return '"' + String.valueOf(JsonStringEncoder.getInstance().quoteAsString(whole)) + '"';
    }
}
