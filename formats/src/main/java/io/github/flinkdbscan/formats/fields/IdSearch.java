package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.value.Ambiguous;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the field of a sample that tells its vehicles or sensors apart. */
final class IdSearch {
    private static final int PLAIN = 1;
    private static final Pattern SERIAL =
            Pattern.compile("\\d+|\\p{XDigit}{24}|\\p{XDigit}{8}(-?\\p{XDigit}{4}){4}\\p{XDigit}{8}");

    private final Sample sample;
    private final Comparator<String> order;

    /** Takes the name of the position, to which the id is likely to be close. */
    IdSearch(Sample sample, String near) {
        this.sample = sample;
        order = Comparator.comparing(Names::isElsewhere)
                .thenComparing(name -> FieldAliases.ID.tierOf(name) > PLAIN)
                .thenComparing(Names::isOfEnvelope)
                .thenComparingInt(Names::depth)
                .thenComparingInt(name -> -Names.closeness(name, near));
    }

    /** Empty if there is none. If it is not needed, then also where the choice is open. */
    Optional<String> find(boolean needed) throws Ambiguous {
        List<String> all = sample.names().usual(FieldAliases.ID).stream()
                .filter(name -> sample.entries.stream().noneMatch(entry -> entry.value(name) instanceof Nest))
                .toList();
        List<String> filled =
                all.stream().filter(name -> !sample.texts(name).isEmpty()).toList();
        List<String> sorted = (filled.isEmpty() ? all : filled)
                .stream()
                        .filter(name -> FieldAliases.ID.tierOf(name) != PLAIN
                                || filled.stream()
                                        .noneMatch(other -> FieldAliases.ID.tierOf(other) != PLAIN
                                                && isRowNumberBeside(name, other)))
                        .sorted(order.thenComparing(name -> -sample.count(name)))
                        .toList();
        if (sorted.isEmpty()) {
            return Optional.empty();
        }
        String best = sorted.get(0);
        List<String> tied = sorted.stream()
                .filter(other -> other.equals(best)
                        || (order.compare(other, best) == 0
                                && sample.compete(best, other)
                                && sample.areRivals(best, other)))
                .toList();
        if (tied.size() > 1
                && needed
                && !tied.stream()
                        .allMatch(other -> repeats(best) && determines(best, other) && determines(other, best))) {
            throw new Ambiguous(FieldNames.several("the id", tied, ReadOption.ID.toString()));
        }
        // Where an id only labels the output, a plain "id" wins over its equals.
        List<String> plain = tied.stream()
                .filter(name -> FieldAliases.ID.tierOf(name) == PLAIN)
                .toList();
        return plain.size() == 1
                ? Optional.of(plain.get(0))
                : tied.size() == 1 || needed ? Optional.of(best) : Optional.empty();
    }

    /** Whether a plain "id" numbers the records, going by a field that names a vehicle. */
    private boolean isRowNumberBeside(String id, String other) {
        List<String> texts = sample.texts(id);
        if (!sample.compete(id, other)
                || !sample.areRivals(id, other)
                || !texts.stream().allMatch(SERIAL.asMatchPredicate())) {
            return false;
        }
        boolean surer = FieldAliases.ID.tierOf(other) < PLAIN;
        return repeats(id)
                ? surer
                        && !determines(id, other)
                        && (determines(other, id) || Names.depth(other) > Names.depth(id) || counts(texts))
                : repeats(other) || (surer && counts(texts));
    }

    /** Whether most are one more than the one before. */
    private static boolean counts(List<String> texts) {
        long steps = IntStream.range(1, texts.size())
                .filter(i -> texts.get(i).matches("\\d{1,18}")
                        && String.valueOf(Long.parseLong(texts.get(i)) - 1).equals(texts.get(i - 1)))
                .count();
        return 2 * steps >= texts.size();
    }

    private boolean repeats(String name) {
        List<String> texts = sample.texts(name);
        return 10L * new HashSet<>(texts).size() <= 9L * texts.size();
    }

    /** Whether each value of a field always goes with the same value of the other. */
    private boolean determines(String name, String other) {
        Map<String, String> seen = new HashMap<>();
        return sample.entries.stream().allMatch(entry -> {
            String own = entry.text(name);
            String others = entry.text(other);
            return own == null
                    || others == null
                    || seen.computeIfAbsent(own, unused -> others).equals(others);
        });
    }
}
