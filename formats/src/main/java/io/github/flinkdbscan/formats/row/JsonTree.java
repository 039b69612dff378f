package io.github.flinkdbscan.formats.row;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Writes JSON to a tree, for the format and for the strings of any format that hold some. */
public final class JsonTree {
    /** The most characters of one string that the parser takes. */
    public static final int LONGEST_STRING = 16 << 20;

    /** A stray control character, like a stray byte, must not cost the record. */
    public static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA)
            .disable(JsonFactory.Feature.CHARSET_DETECTION)
            .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Limits.PARSED_DEPTH)
                    .maxStringLength(LONGEST_STRING)
                    .build())
            .build();

    private static final int STRINGS_IN_STRINGS = 2;

    private JsonTree() {}

    /** Writes the value at which the parser stands. */
    public static void write(JsonParser parser, Tree tree) throws IOException {
        write(parser, null, null, tree, 0);
    }

    private static void write(
            JsonParser parser, @Nullable String key, @Nullable String source, Tree tree, int inStrings)
            throws IOException {
        JsonToken token = parser.currentToken();
        switch (token) {
            case START_OBJECT -> {
                tree.open(key, source == null ? Nest.OBJECT : new Nest(false, source));
                for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                    parser.nextToken();
                    write(parser, name, null, tree, inStrings);
                }
                tree.close();
            }
            case START_ARRAY -> {
                tree.open(key, source == null ? Nest.ARRAY : new Nest(true, source));
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    write(parser, null, null, tree, inStrings);
                }
                tree.close();
            }
            case VALUE_STRING -> text(tree, key, parser.getText(), inStrings);
            case VALUE_NULL -> tree.value(key, null);
            case VALUE_TRUE, VALUE_FALSE -> tree.value(key, token == JsonToken.VALUE_TRUE);
            default -> tree.value(key, new Numeral(parser.getText()));
        }
    }

    static void text(Tree tree, @Nullable String key, String text, int inStrings) {
        if (text.length() < 2
                || (text.charAt(0) != '{' && text.charAt(0) != '[')
                || inStrings == STRINGS_IN_STRINGS
                || !isJson(text)) {
            tree.value(key, text);
            return;
        }
        try (JsonParser parser = FACTORY.createParser(text)) {
            parser.nextToken();
            write(parser, key, text, tree, inStrings + 1);
        } catch (IOException e) {
            throw new UncheckedIOException("JSON that parsed once failed the second time", e);
        }
    }

    /** Half of the depth is left to the record around it. */
    private static boolean isJson(String text) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            int depth = 0;
            do {
                JsonToken token = parser.nextToken();
                parser.finishToken();
                depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            } while (depth > 0 && depth < Limits.DEPTH / 2);
            return depth == 0 && parser.nextToken() == null;
        } catch (IOException e) {
            return false;
        }
    }

    public static String quoted(String text) {
        // The way through UTF-8 replaces half a surrogate pair, which could not be written out.
        String whole = new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
        return '"' + String.valueOf(JsonStringEncoder.getInstance().quoteAsString(whole)) + '"';
    }
}
