package io.github.flinkdbscan.formats.doubt;

import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.formats.value.TimeStyle;
import io.github.flinkdbscan.formats.value.WrittenTime;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A sign that an input is being misread.
 *
 * @param rule the {@link Rule#word} of the rule that found it
 * @param stops whether the answer would be wrong, and not only may be
 * @param advice the likeliest first; empty where only other data can help
 */
public record Doubt(String rule, boolean stops, String problem, List<Advice> advice) {
    static Stream<Doubt> of(boolean stops, String problem, List<Advice> advice) {
        return Stream.of(new Doubt("", stops, problem, advice));
    }

    static Stream<Doubt> warning(String problem, Advice... advice) {
        return of(false, problem, List.of(advice));
    }

    Doubt foundBy(Rule found) {
        return new Doubt(found.word(), stops, problem, advice);
    }

    /** An expression is evaluated before a file's dates can show their order, so advice with one must also give that. */
    Doubt keepingDateOrder(TimeStyle style) {
        String order = style.order() == WrittenTime.Order.DAY_FIRST ? "day-first" : "month-first";
        return new Doubt(
                rule,
                stops,
                problem,
                advice.stream()
                        .map(one -> style.order() != null && one.hasExpression()
                                ? one.and(ReadOption.TIME_FORMAT, order)
                                : one)
                        .toList());
    }

    /** With the input's name before the problem. */
    public Doubt in(String input) {
        return new Doubt(rule, stops, input + ": " + problem, advice);
    }

    public String message() {
        return problem + advice.stream().map(one -> "; " + one).collect(Collectors.joining());
    }

    /** Tells the warnings, and throws for the doubts that stop a run. Returns the rules that have warned. */
    public static Set<String> raise(List<Doubt> doubts, Consumer<String> warnings) throws Ambiguous {
        doubts.stream().filter(doubt -> !doubt.stops()).map(Doubt::message).forEach(warnings);
        if (doubts.stream().anyMatch(Doubt::stops)) {
            throw new Ambiguous(
                    doubts.stream().filter(Doubt::stops).map(Doubt::message).collect(Collectors.joining("\nAlso, ")));
        }
        return doubts.stream().map(Doubt::rule).collect(Collectors.toUnmodifiableSet());
    }
}
