package io.github.flinkdbscan.jobs.compare;

import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.formats.file.WrittenRecords;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.jobs.spool.Spool;
import io.github.flinkdbscan.operator.testing.OutputDiff;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Compares two files of output. Both are first sorted by window on disk, so only one window is ever in memory. */
public final class Comparison {
    private static final List<Role> ROLES = List.of(Role.values());
    private static final byte NO_ROLE = -1;

    /** Rejects have no window, so they are compared in this many lots. */
    private static final int LOTS = 256;

    /** The kinds of output, each with fields that only its records have. */
    private enum Kind {
        ASSIGNMENTS("cluster", "role"),
        ALERTS("since", "event"),
        TOTALS("assignments", "clusters"),
        REJECTS("reason", "detail"),
        SUMMARIES("cluster", "core_size"),
        TRACK_ENDS("track", "event");

        private final String one;
        private final String other;

        Kind(String one, String other) {
            this.one = one;
            this.other = other;
        }

        static Kind of(Map<String, String> values) throws BadRecord {
            for (Kind kind : values()) {
                if (values.containsKey(kind.one) && values.containsKey(kind.other)) {
                    return kind;
                }
            }
            throw BadRecord.malformed("the record is no output of flink-dbscan");
        }

        String word() {
            return (this == TRACK_ENDS ? SUMMARIES : this).name().toLowerCase(Locale.ROOT);
        }
    }

    private final Spool spool;
    private final OutputDiff diff;
    private final List<List<OutputDiff.Entry>> window = List.of(new ArrayList<>(), new ArrayList<>());
    private final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    private Spool.@Nullable Entry latest;

    private Comparison(OutputDiff diff, Path scratch) {
        this.diff = diff;
        spool = new Spool(scratch);
    }

    public static OutputDiff of(Path first, Path second, String secondName, Path scratch) throws IOException {
        Comparison comparison = new Comparison(new OutputDiff(first.toString(), secondName), scratch);
        Set<String> inFirst = comparison.add(first, 0);
        Set<String> inSecond = comparison.add(second, 1);
        if (!inFirst.isEmpty() && !inSecond.isEmpty() && Collections.disjoint(inFirst, inSecond)) {
            throw new IOException(first + " has " + String.join(" and ", inFirst) + ", and " + secondName + " has "
                    + String.join(" and ", inSecond) + "; compare two of a kind");
        }
        comparison.spool.forEach(comparison::take);
        comparison.endWindow();
        return comparison.diff;
    }

    /** Returns the kinds of its records. */
    private Set<String> add(Path file, int side) throws IOException {
        kinds.clear();
        WrittenRecords.read(file, values -> spool.add(entryOf(values, side)));
        return kinds.stream().map(Kind::word).collect(Collectors.toCollection(TreeSet::new));
    }

    private Spool.Entry entryOf(Map<String, String> values, int side) throws BadRecord {
        Kind kind = Kind.of(values);
        kinds.add(kind);
        String start = values.remove("window_start");
        String key = Objects.requireNonNullElse(values.remove("key"), "");
        String cluster = values.remove("cluster");
        String role = kind == Kind.ASSIGNMENTS ? values.remove("role") : null;
        if (role != null
                && !(role.matches("core|border|noise")
                        && String.valueOf(cluster).matches("-1|\\d{1,9}"))) {
            throw BadRecord.malformed("the role " + BadRecord.quote(role) + " or its cluster is not valid");
        }
        String end = values.remove("window_end");
        String text = textOf(values);
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        String name = kind == Kind.REJECTS
                ? "\0" + Math.floorMod(text.hashCode(), LOTS)
                : (start == null ? "all" : start + " to " + end) + (key.isEmpty() ? "" : ", key " + key);
        return new Spool.Entry(
                start == null ? Long.MIN_VALUE : Instant.parse(start).getEpochSecond(),
                name,
                side,
                ByteBuffer.allocate(Integer.BYTES + 1 + bytes.length)
                        .putInt(role == null ? -1 : Integer.parseInt(cluster))
                        .put(role == null ? NO_ROLE : (byte) ROLES.indexOf(Role.valueOf(role.toUpperCase(Locale.ROOT))))
                        .put(bytes)
                        .array());
    }

    /** A track's id ends in the number of its first cluster, which does not count. */
    private static String textOf(Map<String, String> values) {
        return new TreeMap<>(values)
                .entrySet().stream()
                        .map(value -> value.getKey() + "="
                                + (isOfTracks(value.getKey())
                                        ? value.getValue().replaceFirst("#\\d+$", "")
                                        : value.getValue()))
                        .collect(Collectors.joining(" "));
    }

    private static boolean isOfTracks(String name) {
        return name.equals("track") || name.equals("into") || name.startsWith("from.");
    }

    private void take(Spool.Entry entry) {
        if (latest != null && !latest.key().equals(entry.key())) {
            endWindow();
        }
        latest = entry;
        ByteBuffer bytes = ByteBuffer.wrap(entry.bytes());
        int cluster = bytes.getInt();
        byte role = bytes.get();
        window.get((int) entry.rank())
                .add(new OutputDiff.Entry(
                        StandardCharsets.UTF_8.decode(bytes).toString(),
                        cluster,
                        role == NO_ROLE ? null : ROLES.get(role)));
    }

    private void endWindow() {
        if (latest != null) {
            diff.addWindow(latest.key().startsWith("\0") ? "" : latest.key(), window.get(0), window.get(1));
        }
        window.forEach(List::clear);
    }
}
