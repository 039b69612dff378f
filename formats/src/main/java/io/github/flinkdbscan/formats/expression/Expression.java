package io.github.flinkdbscan.formats.expression;

import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelIssue;
import dev.cel.common.CelOptions;
import dev.cel.common.CelValidationException;
import dev.cel.common.CelValidationResult;
import dev.cel.parser.CelParser;
import dev.cel.parser.CelParserFactory;
import io.github.flinkdbscan.formats.reading.BadRecord;
import java.util.List;

/** One expression, parsed and checked. It has no loops, so its cost is bounded by its length. */
public final class Expression {
    public static final int LONGEST = 4096;

    private static final int LARGEST_REGEX = 1000;

    static final CelOptions OPTIONS = CelOptions.current()
            .enableHeterogeneousNumericComparisons(true)
            .enableComprehension(false)
            .enableReservedIds(false)
            .maxExpressionCodePointSize(LONGEST)
            .maxRegexProgramSize(LARGEST_REGEX)
            .build();

    /** With no macros, since they are CEL's loops. */
    private static final CelParser PARSER =
            CelParserFactory.standardCelParserBuilder().setOptions(OPTIONS).build();

    /**
     * A field that an expression reads.
     *
     * @param place where it is first named, in code points from 0
     * @param optional whether the expression asks if a record has it
     */
    public record Field(String name, int place, boolean optional) {}

    private final String label;
    private final String source;
    final CelAbstractSyntaxTree tree;
    private final List<Field> fields;

    /**
     * Throws {@link IllegalArgumentException}, with the place, for bad syntax or an unknown function.
     *
     * @param label what messages call it
     */
    public Expression(String label, String source, boolean isCondition) {
        this.label = label;
        this.source = source;
        if (source.length() > LONGEST) {
            throw new IllegalArgumentException(label + " is longer than the limit of " + LONGEST + " characters");
        }
        try {
            QuotedNames quoted = QuotedNames.of(source);
            CelAbstractSyntaxTree parsed = parse(quoted.text());
            Translation translation = new Translation(parsed.getSource().getPositionsMap(), quoted.names());
            tree = CelAbstractSyntaxTree.newParsedAst(
                    translation.ofWhole(parsed.getExpr(), isCondition), parsed.getSource());
            fields = translation.fields();
        } catch (Misspelt e) {
            throw new IllegalArgumentException(at(e.place, String.valueOf(e.getMessage())), e);
        }
    }

    private static CelAbstractSyntaxTree parse(String text) throws Misspelt {
        CelValidationResult result = PARSER.parse(text);
        try {
            return result.getAst();
        } catch (CelValidationException e) {
            CelIssue first = result.getErrors().get(0);
            int place = result.getSource()
                    .getLocationOffset(first.getSourceLocation())
                    .orElse(0);
            throw new Misspelt(
                    place,
                    "it can't be parsed: "
                            + BadRecord.printable(first.getMessage().replaceFirst(" expecting .*", ""))
                            + (text.matches("(?is).*([^=!<>]=[^=]|\\b(and|or|not)\\b|<>).*")
                                    ? "; the operators are ==, !=, &&, || and !"
                                    : ""));
        }
    }

    public String label() {
        return label;
    }

    /** Each once. An {@link Evaluator} asks for them by their places in this list. */
    public List<Field> fields() {
        return fields;
    }

    /** A problem in words, with the expression under it and a mark under its place. */
    public String at(int place, String problem) {
        int[] shown = source.replaceAll("\\p{Cc}", " ").codePoints().toArray();
        int mark = Math.max(0, Math.min(place, shown.length));
        int from = Math.max(0, mark - 60);
        return label + ", at character " + (mark + 1) + ": " + problem + "\n  "
                + new String(shown, from, Math.min(shown.length - from, 100)) + "\n  " + " ".repeat(mark - from) + "^";
    }
}
