package io.github.flinkdbscan.formats.option;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sign that an input is being misread.
 *
 * @param rule null if the input can't be read in any way, so that there is nothing to accept
 * @param stops false if it does not bear on the result under the options that were given, as a poor id does where none is needed
 * @param advice the options for each reading, the likeliest first; empty where only other data can help
 */
public record Doubt(@Nullable Rule rule, boolean stops, String problem, List<Advice> advice) {

    public static Doubt of(Rule rule, String problem, List<Advice> advice) {
        return new Doubt(rule, true, problem, advice);
    }

    public static Doubt of(Rule rule, String problem, Advice... advice) {
        return of(rule, problem, List.of(advice));
    }

    /** The name of its rule, as users see it. */
    public String word() {
        return rule == null ? "unreadable" : rule.word();
    }

    /** With the input's name before the problem. */
    public Doubt in(String input) {
        return new Doubt(rule, stops, input + ": " + problem, advice);
    }

    /** Each thing that the user can do about it, in words. */
    public List<String> remedies() {
        return Stream.concat(
                        advice.stream().map(Advice::toString),
                        Stream.ofNullable(rule)
                                .map(known -> (known == Rule.REJECTS ? "to go on without them" : "to go on anyway")
                                        + ", add " + ReadOption.ACCEPT + " " + known.word()))
                .toList();
    }

    public String message() {
        return problem + remedies().stream().map(remedy -> "; " + remedy).collect(Collectors.joining());
    }

    /** False if it is about some records only. */
    public boolean isOfEveryRecord() {
        return rule == null || rule.isOfEveryRecord();
    }
}
