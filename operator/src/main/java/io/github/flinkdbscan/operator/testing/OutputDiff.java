package io.github.flinkdbscan.operator.testing;

import io.github.flinkdbscan.engine.Role;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Compares two outputs by their meaning, a window at a time. The order of the records does not count, and neither do the
 * numbers of the clusters.
 */
public final class OutputDiff {
    private static final int EXAMPLES = 3;
    private static final int LONGEST_EXAMPLE = 400;

    /**
     * One record of an output.
     *
     * @param text what tells it from the other records of its window, without its cluster and role
     * @param cluster -1 for noise, and for a record that is no assignment
     * @param role null for a record that is no assignment
     */
    public record Entry(String text, int cluster, @Nullable Role role) {}

    /** The ways in which two outputs differ, in the order in which they are told. */
    enum Change {
        ONLY_IN_FIRST,
        ONLY_IN_SECOND,
        ROLE,
        CLUSTER,
        BORN,
        LOST,
        MERGED,
        SPLIT
    }

    private final String firstName;
    private final String secondName;
    private final Map<Change, Long> counts = new EnumMap<>(Change.class);
    private final Map<Change, List<String>> examples = new EnumMap<>(Change.class);
    private long windows;
    private long windowsThatDiffer;
    private long records;

    /** Takes what to call the two outputs. Changes are told from the first to the second. */
    public OutputDiff(String firstName, String secondName) {
        this.firstName = firstName;
        this.secondName = secondName;
    }

    /**
     * Compares all the records of one key's window. It keeps none of them.
     *
     * @param name what to call it; empty for records that have no window
     */
    public void addWindow(String name, List<Entry> first, List<Entry> second) {
        long before = changes();
        new WindowDiff(first, second, (change, example) -> note(change, name, example)).run();
        records += second.size();
        windows += name.isEmpty() ? 0 : 1;
        windowsThatDiffer += !name.isEmpty() && changes() > before ? 1 : 0;
    }

    private void note(Change change, String window, Supplier<String> example) {
        if (counts.merge(change, 1L, Long::sum) <= EXAMPLES) {
            String text = ((window.isEmpty() ? "" : window + ": ") + example.get()).replaceAll("\\p{Cntrl}", "?");
            examples.computeIfAbsent(change, unused -> new ArrayList<>())
                    .add(text.length() > LONGEST_EXAMPLE ? text.substring(0, LONGEST_EXAMPLE) + "..." : text);
        }
    }

    private long changes() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Whether all the windows so far mean the same. */
    public boolean isSame() {
        return counts.isEmpty();
    }

    /** A short account for people: how often each kind of change occurs, with a few examples of it. */
    @Override
    public String toString() {
        if (isSame()) {
            return firstName + " and " + secondName + " are the same: " + counted(records, "record")
                    + (windows == 0 ? "" : " in " + counted(windows, "window")) + ".";
        }
        StringBuilder account = new StringBuilder("From " + firstName + " to " + secondName
                + (windowsThatDiffer == 0 ? "" : ", in " + windowsThatDiffer + " of " + counted(windows, "window"))
                + ":");
        counts.forEach((change, count) -> {
            account.append("\n  ").append(heading(change, count));
            examples.getOrDefault(change, List.of())
                    .forEach(example -> account.append("\n    ").append(example));
        });
        return account.toString();
    }

    private String heading(Change change, long count) {
        return switch (change) {
            case ONLY_IN_FIRST -> counted(count, "record") + " only in " + firstName;
            case ONLY_IN_SECOND -> counted(count, "record") + " only in " + secondName;
            case ROLE -> counted(count, "point") + " changed role";
            case CLUSTER -> counted(count, "point") + " changed cluster";
            case BORN -> counted(count, "cluster") + " born";
            case LOST -> counted(count, "cluster") + " lost";
            case MERGED -> counted(count, "cluster") + " merged from several";
            case SPLIT -> counted(count, "cluster") + " split";
        };
    }

    static String counted(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
